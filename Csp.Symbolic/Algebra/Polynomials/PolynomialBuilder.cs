using System.Buffers;
using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>Some consecutive terms of a builder.</summary>
internal readonly record struct TermRange(PolynomialBuilder Builder, int Start, int Length);

/// <summary>
/// Collects terms that arrive in descending order. Its arrays are borrowed, so the only new memory is that of the
/// finished polynomial. A builder that is dropped unfinished does no harm.
/// </summary>
internal sealed class PolynomialBuilder(Packing packing, int capacity)
{
    private int capacity = Math.Max(capacity, 1);
    private ulong[] monomials = ArrayPool<ulong>.Shared.Rent(Math.Max(capacity, 1) * packing.Words);
    private long[] words = ArrayPool<long>.Shared.Rent(Math.Max(capacity, 1));

    // Takes the place of the words from the first coefficient that does not fit in one.
    private Integer[]? integers;

    public int Count { get; private set; }

    /// <summary>The polynomial of these terms, which must be in descending order.</summary>
    public static Polynomial Concatenate(Packing packing, ReadOnlySpan<TermRange> ranges)
    {
        var count = 0;
        var areWords = true;
        foreach (var range in ranges)
        {
            count += range.Length;
            areWords &= range.Builder.integers is null;
        }

        var monomials = GC.AllocateUninitializedArray<ulong>(count * packing.Words);
        var words = areWords ? GC.AllocateUninitializedArray<long>(count) : [];
        var integers = areWords ? [] : new Integer[count];
        var next = 0;
        foreach (var (builder, start, length) in ranges)
        {
            builder
                .monomials.AsSpan(start * packing.Words, length * packing.Words)
                .CopyTo(monomials.AsSpan(next * packing.Words));
            if (areWords)
            {
                builder.words.AsSpan(start, length).CopyTo(words.AsSpan(next));
            }
            else
            {
                builder.CopyCoefficients(start, integers.AsSpan(next, length));
            }

            next += length;
        }

        return Polynomial.FromSorted(packing, monomials, areWords ? new(words) : new(integers));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ulong> Monomial(int term) => new(monomials, unchecked(term * packing.Words), packing.Words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Integer Coefficient(int term) => integers is null ? Integer.FromSmall(words[term]) : integers[term];

    /// <summary>Appends a term unless it is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<ulong> monomial, Integer coefficient)
    {
        if (coefficient.IsZero)
        {
            return;
        }

        var term = Count;
        if (term == capacity)
        {
            Grow();
        }

        Packing.Copy(monomial, Monomial(term));
        if (integers is null && coefficient.IsSmall)
        {
            words[term] = coefficient.Small;
        }
        else
        {
            AddInteger(coefficient);
        }

        Count = term + 1;
    }

    /// <summary>Uses the builder up.</summary>
    public Polynomial Build()
    {
        var polynomial = Concatenate(packing, [new(this, 0, Count)]);
        Release();
        return polynomial;
    }

    /// <summary>Gives the arrays back, after which the builder holds nothing.</summary>
    public void Release()
    {
        ArrayPool<ulong>.Shared.Return(monomials);
        ArrayPool<long>.Shared.Return(words);
        ReturnIntegers();
        monomials = [];
        words = [];
        integers = null;
    }

    private void CopyCoefficients(int start, Span<Integer> target)
    {
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = Coefficient(start + i);
        }
    }

    private void AddInteger(Integer coefficient)
    {
        if (integers is null)
        {
            var widened = ArrayPool<Integer>.Shared.Rent(capacity);
            CopyCoefficients(0, widened.AsSpan(0, Count));
            integers = widened;
        }

        integers[Count] = coefficient;
    }

    private void ReturnIntegers()
    {
        if (integers is not null)
        {
            Array.Clear(integers, 0, Count);
            ArrayPool<Integer>.Shared.Return(integers);
        }
    }

    private void Grow()
    {
        capacity *= 2;
        var moreMonomials = ArrayPool<ulong>.Shared.Rent(capacity * packing.Words);
        Array.Copy(monomials, moreMonomials, Count * packing.Words);
        ArrayPool<ulong>.Shared.Return(monomials);
        monomials = moreMonomials;
        if (integers is null)
        {
            var moreWords = ArrayPool<long>.Shared.Rent(capacity);
            Array.Copy(words, moreWords, Count);
            ArrayPool<long>.Shared.Return(words);
            words = moreWords;
            return;
        }

        var moreIntegers = ArrayPool<Integer>.Shared.Rent(capacity);
        Array.Copy(integers, moreIntegers, Count);
        ReturnIntegers();
        integers = moreIntegers;
    }
}
