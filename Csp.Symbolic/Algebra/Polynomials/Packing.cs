using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// How the exponents of a monomial lie in machine words: fields of 8, 16 or 32 bits, with variable 0 at the top of word
/// 0. Comparing words is then lexicographic order, and adding words multiplies monomials, as long as
/// no field overflows.
/// </summary>
/// <param name="LogBits">3, 4 or 5.</param>
/// <param name="Words">Words in a monomial.</param>
internal readonly record struct Packing(int LogBits, int Words)
{
    /// <summary>The tightest packing that holds these degrees.</summary>
    public static Packing For(ReadOnlySpan<int> degrees)
    {
        var all = 0;
        var variables = 1;
        for (var v = 0; v < degrees.Length; v++)
        {
            all |= degrees[v];
            if (degrees[v] > 0)
            {
                variables = v + 1;
            }
        }

        var logBits = all switch
        {
            <= byte.MaxValue => 3,
            <= ushort.MaxValue => 4,
            _ => 5,
        };
        return new(logBits, ((variables << logBits) + 63) >> 6);
    }

    public int Capacity => (Words << 6) >> LogBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Compare(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        for (var w = 0; w < a.Length; w++)
        {
            if (a[w] != b[w])
            {
                return a[w] > b[w] ? 1 : -1;
            }
        }

        return 0;
    }

    /// <summary>For a word or two this beats a call of the framework's copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ReadOnlySpan<ulong> monomial, Span<ulong> target)
    {
        for (var w = 0; w < target.Length; w++)
        {
            target[w] = monomial[w];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b, Span<ulong> sum)
    {
        for (var w = 0; w < sum.Length; w++)
        {
            sum[w] = unchecked(a[w] + b[w]);
        }
    }

    public Packing Union(Packing other)
    {
        var logBits = Math.Max(LogBits, other.LogBits);
        return new(logBits, Math.Max(Words << (logBits - LogBits), other.Words << (logBits - other.LogBits)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Get(ReadOnlySpan<ulong> monomial, int variable) =>
        unchecked((int)((monomial[WordOf(variable)] << (variable << LogBits)) >> (64 - (1 << LogBits))));

    /// <summary>Adds to one exponent, which must stay within its field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Raise(Span<ulong> monomial, int variable, long by)
    {
        unchecked
        {
            monomial[WordOf(variable)] += (ulong)by << -((variable + 1) << LogBits);
        }
    }

    public void Pack(ReadOnlySpan<int> exponents, Span<ulong> monomial)
    {
        monomial.Clear();
        for (var v = 0; v < exponents.Length; v++)
        {
            if (exponents[v] != 0)
            {
                Raise(monomial, v, exponents[v]);
            }
        }
    }

    /// <summary>The same monomials in another packing, which must hold them.</summary>
    public ulong[] Convert(ulong[] monomials, int count, Packing target)
    {
        if (target == this)
        {
            return monomials;
        }

        var result = new ulong[count * target.Words];
        var words = Math.Min(Words, target.Words);
        var variables = Math.Min(Capacity, target.Capacity);
        for (var term = 0; term < count; term++)
        {
            var from = monomials.AsSpan(term * Words, Words);
            var to = result.AsSpan(term * target.Words, target.Words);
            if (target.LogBits == LogBits)
            {
                for (var w = 0; w < words; w++)
                {
                    to[w] = from[w];
                }

                continue;
            }

            for (var v = 0; v < variables; v++)
            {
                target.Raise(to, v, Get(from, v));
            }
        }

        return result;
    }

    // The shifts above count modulo 64, which leaves the position within this word.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int WordOf(int variable) => (variable << LogBits) >> 6;
}
