using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// Recovers an integer x from its residues modulo the first groups of primes, given |x| &lt; M/4 for their product M.
/// With yᵢ ≡ x·(M/pᵢ)⁻¹ modulo pᵢ, x = Σ yᵢ·M/pᵢ − qM, where q is the integer nearest to Σ yᵢ/pᵢ.
/// </summary>
internal sealed class ResidueSystem
{
    // Σ yᵢ/pᵢ is summed in fixed point. Its error is below 2^11 · 2^27 / 2^50, far inside the margin of 1/4.
    private const int PointBits = 50;

    // The primes of a group are all above 2^26.9.
    private const int BitsPerGroup = 215;

    // One vector of limbs is this many words.
    private const int WordsPerVector = PrimeGroup.LimbBits * Lanes.Count / 64;

    private static readonly ResidueSystem?[] Known = new ResidueSystem?[PrimeGroup.MostGroups + 1];

    // (M/pᵢ)⁻¹ times 2^64, which two of Montgomery's reductions take out again.
    private readonly int[] inverses;
    private readonly int[] reciprocals;

    // The limbs of each M/pᵢ, and last those of M.
    private readonly int[][] multiples;

    private ResidueSystem(int groups)
    {
        Groups = groups;
        var primes = new int[groups * Lanes.Count];
        inverses = new int[primes.Length];
        reciprocals = new int[primes.Length];
        multiples = new int[primes.Length + 1][];
        var modulus = Integer.One;
        for (var i = 0; i < primes.Length; i++)
        {
            primes[i] = PrimeGroup.At(i / Lanes.Count).Primes[i % Lanes.Count];
            modulus *= primes[i];
        }

        // Whole vectors of limbs, with at least one bit spare for the sign.
        var vectors = (modulus.Bits / (64 * WordsPerVector)) + 1;
        int[] Cut(Integer value) =>
            [.. Enumerable.Range(0, vectors * Lanes.Count).Select(k => PrimeGroup.Limb(value, k))];
        Words = vectors * WordsPerVector;
        multiples[^1] = Cut(modulus);
        for (var i = 0; i < primes.Length; i++)
        {
            var cofactor = modulus / primes[i];
            var inverse = BigInteger.ModPow(cofactor.Mod(primes[i]), primes[i] - 2, primes[i]);
            inverses[i] = (int)((inverse << 64) % primes[i]);
            reciprocals[i] = (int)((1L << PointBits) / primes[i]);
            multiples[i] = Cut(cofactor);
        }
    }

    public int Groups { get; }

    public int Words { get; }

    /// <summary>The smallest system for integers below 2^bits in magnitude, or null if there is none.</summary>
    public static ResidueSystem? Holding(int bits)
    {
        var groups = ((bits + 2) / BitsPerGroup) + 1;
        if (groups > PrimeGroup.MostGroups)
        {
            return null;
        }

        return Known[groups] ??= new ResidueSystem(groups);
    }

    /// <param name="residues">One value congruent to x for each prime, and a spare place. It is overwritten.</param>
    /// <param name="words">Scratch space for <see cref="Words"/> words.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Integer Recover(long[] residues, ulong[] words)
    {
        unchecked
        {
            var fractions = Vector512<long>.Zero;
            for (var first = 0; first < inverses.Length; first += Lanes.Count)
            {
                var group = PrimeGroup.At(first / Lanes.Count);
                var y = group.DivideByWord(group.Fold(Vector512.LoadUnsafe(in residues[first])));
                y = group.DivideByWord(Lanes.Multiply(y, Lanes.Load(in inverses[first])));
                y.StoreUnsafe(ref residues[first]);
                fractions += Lanes.Multiply(y, Lanes.Load(in reciprocals[first]));
            }

            residues[inverses.Length] = -((Vector512.Sum(fractions) + (1L << (PointBits - 1))) >> PointBits);
            Array.Clear(words);
            var carry = 0L;
            for (var limb = 0; limb < multiples[0].Length; limb += Lanes.Count)
            {
                var columns = Vector512<long>.Zero;
                for (var i = 0; i < multiples.Length; i++)
                {
                    columns += Lanes.Scale(Lanes.Load(in multiples[i][limb]), residues[i]);
                }

                for (var lane = 0; lane < Lanes.Count; lane++)
                {
                    carry += columns[lane];
                    var bits = (ulong)carry & ((1 << PrimeGroup.LimbBits) - 1);
                    var place = (limb + lane) * PrimeGroup.LimbBits;
                    words[place >> 6] |= bits << place;
                    words[(place + PrimeGroup.LimbBits - 1) >> 6] |= bits >> 1 >> ~place;
                    carry >>= PrimeGroup.LimbBits;
                }
            }

            return Integer.FromTwosComplement(words);
        }
    }
}
