using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// Remembers the differences between neighbouring monomials of a polynomial. Few of them differ, so most need not be
/// unpacked. It may forget one, but never claims one that it has not seen.
/// </summary>
internal sealed class RecentSteps
{
    private const int LogSlots = 10;
    private const int TermsWorthRemembering = 200;

    private readonly ulong[] monomials;
    private readonly int words;

    // A step is never zero, so an empty slot matches none.
    private readonly ulong[] slots;

    private RecentSteps(Polynomial polynomial)
    {
        monomials = polynomial.MonomialsIn(polynomial.Packing);
        words = polynomial.Packing.Words;
        slots = new ulong[words << LogSlots];
    }

    /// <summary>
    /// Null for a short polynomial, and where an exponent fills its field: two differences could then pack alike.
    /// </summary>
    public static RecentSteps? Of(Polynomial polynomial)
    {
        var largest = (int)((1L << ((1 << polynomial.Packing.LogBits) - 1)) - 1);
        var fillsField = polynomial.Degrees.ContainsAnyExceptInRange(0, largest);
        return polynomial.Count < TermsWorthRemembering || fillsField ? null : new(polynomial);
    }

    /// <summary>Whether the step to this term has been seen. If not, it has now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsRepeated(int term)
    {
        unchecked
        {
            var first = term * words;
            var hash = 0UL;
            for (var w = first; w < first + words; w++)
            {
                hash = (hash + monomials[w] - monomials[w - words]) * 0x9E3779B97F4A7C15;
                hash ^= hash >> 32;
            }

            var slot = (int)((hash * 0xD6E8FEB86659FD93) >> (64 - LogSlots)) * words;
            var changed = 0UL;
            for (var w = 0; w < words; w++)
            {
                var step = monomials[first + w] - monomials[first + w - words];
                changed |= step ^ slots[slot + w];
                slots[slot + w] = step;
            }

            return changed == 0;
        }
    }
}
