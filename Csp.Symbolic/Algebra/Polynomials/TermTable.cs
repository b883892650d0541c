using System.Numerics;
using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>Adds up terms that arrive in any order, in a hash table with open addressing.</summary>
internal sealed class TermTable
{
    private readonly Packing packing;
    private ulong[] monomials;
    private Integer[] coefficients;

    // Each slot holds a term's number plus one, or zero. At most half are in use.
    private int[] slots;
    private int shift;
    private int count;

    public TermTable(Packing packing, int expected)
    {
        var capacity = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(expected, 4));
        this.packing = packing;
        monomials = new ulong[capacity * packing.Words];
        coefficients = new Integer[capacity];
        slots = new int[2 * capacity];
        shift = 63 - BitOperations.Log2((uint)capacity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ReadOnlySpan<ulong> monomial)
    {
        // The multipliers here and in FirstSlot are odd numbers with well-mixed bits.
        var hash = 0UL;
        foreach (var word in monomial)
        {
            hash = unchecked((hash * 0xD6E8FEB86659FD93) + word + ((word >> 32) * 0xA0761D6478BD642F));
        }

        return hash;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<ulong> monomial, Integer coefficient)
    {
        var slot = FirstSlot(Hash(monomial));
        while (slots[slot] != 0)
        {
            var term = slots[slot] - 1;
            if (Packing.Compare(monomial, Monomial(term)) == 0)
            {
                coefficients[term] += coefficient;
                return;
            }

            slot = (slot + 1) & (slots.Length - 1);
        }

        Packing.Copy(monomial, Monomial(count));
        coefficients[count] = coefficient;
        count++;
        slots[slot] = count;
        if (count == coefficients.Length)
        {
            Grow();
        }
    }

    public void AppendSorted(PolynomialBuilder result)
    {
        var order = new int[count];
        for (var term = 0; term < count; term++)
        {
            order[term] = term;
        }

        Sort(order, new ulong[count], 0, count, 0);
        for (var i = count - 1; i >= 0; i--)
        {
            result.Add(Monomial(order[i]), coefficients[order[i]]);
        }
    }

    /// <summary>Sorts by one word, and then each run of equal words by the next.</summary>
    private void Sort(int[] order, ulong[] keys, int start, int end, int word)
    {
        for (var i = start; i < end; i++)
        {
            keys[i] = monomials[(order[i] * packing.Words) + word];
        }

        Array.Sort(keys, order, start, end - start);
        if (word + 1 == packing.Words)
        {
            return;
        }

        var from = start;
        while (from < end)
        {
            var to = from + 1;
            while (to < end && keys[to] == keys[from])
            {
                to++;
            }

            if (to - from > 1)
            {
                Sort(order, keys, from, to, word + 1);
            }

            from = to;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> Monomial(int term) => new(monomials, term * packing.Words, packing.Words);

    private int FirstSlot(ulong hash) => unchecked((int)(((hash ^ (hash >> 29)) * 0x9E3779B97F4A7C15) >> shift));

    private void Grow()
    {
        Array.Resize(ref monomials, 2 * monomials.Length);
        Array.Resize(ref coefficients, 2 * count);
        slots = new int[4 * count];
        shift--;
        for (var term = 0; term < count; term++)
        {
            var slot = FirstSlot(Hash(Monomial(term)));
            while (slots[slot] != 0)
            {
                slot = (slot + 1) & (slots.Length - 1);
            }

            slots[slot] = term + 1;
        }
    }
}
