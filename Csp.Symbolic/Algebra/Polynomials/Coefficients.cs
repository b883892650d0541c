using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// The integers of a polynomial. If all fit in a word they are kept as words, which takes half of the memory and
/// leaves the collector nothing to trace.
/// </summary>
internal readonly struct Coefficients
{
    private readonly Integer[]? integers;

    /// <summary>Takes over an array, which must not hold <see cref="long.MinValue"/>.</summary>
    public Coefficients(long[] words) => Words = words;

    /// <summary>Takes over an array.</summary>
    public Coefficients(Integer[] integers)
    {
        foreach (var value in integers)
        {
            if (!value.IsSmall)
            {
                this.integers = integers;
                return;
            }
        }

        Words = new long[integers.Length];
        for (var term = 0; term < integers.Length; term++)
        {
            Words[term] = integers[term].Small;
        }
    }

    /// <summary>Null if one does not fit. Not to be written to.</summary>
    public long[]? Words { get; }

    public int Length => Words?.Length ?? integers!.Length;

    public Integer this[int term]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Words is { } words ? Integer.FromSmall(words[term]) : integers![term];
    }

    public Enumerator GetEnumerator() => new(this);

    /// <summary>Each times a factor that is not zero.</summary>
    public Coefficients Times(Integer factor)
    {
        if (Words is { } words && MostBits() + factor.Bits < 64)
        {
            var products = GC.AllocateUninitializedArray<long>(words.Length);
            for (var term = 0; term < words.Length; term++)
            {
                products[term] = unchecked(words[term] * factor.Small);
            }

            return new(products);
        }

        var scaled = new Integer[Length];
        for (var term = 0; term < scaled.Length; term++)
        {
            scaled[term] = this[term] * factor;
        }

        return new(scaled);
    }

    /// <summary>Each divided by an integer that divides them all.</summary>
    public Coefficients Over(Integer divisor)
    {
        if (divisor.Abs.IsOne)
        {
            return Times(divisor);
        }

        var divided = new Integer[Length];
        for (var term = 0; term < divided.Length; term++)
        {
            divided[term] = this[term] / divisor;
        }

        return new(divided);
    }

    /// <summary>The least b such that all are below 2^b in magnitude.</summary>
    public int MostBits()
    {
        if (Words is { } words)
        {
            var all = 0L;
            foreach (var word in words)
            {
                all |= Math.Abs(word);
            }

            return Integer.FromSmall(all).Bits;
        }

        var most = 0;
        foreach (var value in integers!)
        {
            most = Math.Max(most, value.Bits);
        }

        return most;
    }

    public struct Enumerator(Coefficients coefficients)
    {
        private readonly int length = coefficients.Length;
        private int term = -1;

        public readonly Integer Current => coefficients[term];

        public bool MoveNext()
        {
            term++;
            return term < length;
        }
    }
}
