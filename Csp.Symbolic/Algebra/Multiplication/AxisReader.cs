using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>Reads some exponents of a polynomial's terms as the digits of one number.</summary>
internal readonly struct AxisReader
{
    private readonly ulong[] monomials;
    private readonly int words;
    private readonly int fieldBits;
    private readonly Digit[] digits;

    // The bits of each word that hold those exponents.
    private readonly ulong[] masks;

    /// <param name="axes">The variables, from the highest digit to the lowest.</param>
    /// <param name="degrees">The highest digit that each variable can have.</param>
    /// <param name="operand">The polynomial.</param>
    public AxisReader(int[] axes, int[] degrees, Polynomial operand)
    {
        var packing = operand.Packing;
        monomials = operand.MonomialsIn(packing);
        words = packing.Words;
        fieldBits = 1 << packing.LogBits;
        digits = new Digit[axes.Length];
        masks = new ulong[words];
        var place = 1L;
        for (var i = axes.Length - 1; i >= 0; i--)
        {
            // A variable that the operand lacks keeps the place value 0.
            var v = axes[i];
            if (operand.Degree(v) > 0)
            {
                var (word, bitsAbove) = Math.DivRem(v * fieldBits, 64);
                digits[i] = new(word, bitsAbove, place);
                packing.Raise(masks, v, (1L << fieldBits) - 1);
            }

            place *= degrees[v] + 1L;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Of(int term)
    {
        unchecked
        {
            var number = 0L;
            var first = term * words;
            foreach (ref readonly var digit in digits.AsSpan())
            {
                number += digit.Place * (long)(monomials[first + digit.Word] << digit.BitsAbove >> -fieldBits);
            }

            return number;
        }
    }

    /// <summary>How many terms in a row have the number of this one.</summary>
    public int RunFrom(int term)
    {
        unchecked
        {
            var first = term * words;
            var next = first + words;
            for (; next < monomials.Length; next += words)
            {
                var changed = 0UL;
                for (var w = 0; w < masks.Length; w++)
                {
                    changed |= (monomials[first + w] ^ monomials[next + w]) & masks[w];
                }

                if (changed != 0)
                {
                    break;
                }
            }

            return (next - first) / words;
        }
    }

    private readonly record struct Digit(int Word, int BitsAbove, long Place);
}
