using System.Numerics;
using System.Runtime.Intrinsics;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// Recovers an integer x from its residues modulo the first groups of primes, given |x| &lt; M/4 for their product M.
/// With yᵢ = x·(M/pᵢ)⁻¹ mod pᵢ, x = Σ yᵢ·M/pᵢ − qM, where q is the integer nearest to Σ yᵢ/pᵢ.
/// </summary>
internal sealed class ResidueSystem
{
    // Σ yᵢ/pᵢ is summed in fixed point. Its error is below 2^11 · 2^27 / 2^50, far inside the margin of 1/4.
    private const int PointBits = 50;

    // The primes of a group are all above 2^26.9.
    private const int BitsPerGroup = 215;

    private static readonly ResidueSystem?[] Known = new ResidueSystem?[PrimeGroup.MostGroups + 1];

    private readonly int[] primes;
    private readonly long[] inverses;
    private readonly long[] reciprocals;

    // The limbs of each M/pᵢ, and last those of M.
    private readonly int[][] multiples;

    private ResidueSystem(int groups)
    {
        Groups = groups;
        primes = new int[groups * PrimeGroup.Lanes];
        (inverses, reciprocals, multiples) = (new long[primes.Length], new long[primes.Length], new int[primes.Length + 1][]);
        var modulus = BigInteger.One;
        for (var i = 0; i < primes.Length; i++)
        {
            modulus *= primes[i] = PrimeGroup.At(i / PrimeGroup.Lanes).Primes[i % PrimeGroup.Lanes];
        }

        // Whole vectors of limbs, with at least one spare for the sign.
        Limbs = (((int)modulus.GetBitLength() / (8 * PrimeGroup.LimbBytes * PrimeGroup.Lanes)) + 1) * PrimeGroup.Lanes;
        var scratch = new byte[Limbs * PrimeGroup.LimbBytes];
        PrimeGroup.Cut(modulus, scratch, multiples[^1] = new int[Limbs]);
        for (var i = 0; i < primes.Length; i++)
        {
            var cofactor = modulus / primes[i];
            inverses[i] = (long)BigInteger.ModPow(cofactor, primes[i] - 2, primes[i]);
            reciprocals[i] = (1L << PointBits) / primes[i];
            PrimeGroup.Cut(cofactor, scratch, multiples[i] = new int[Limbs]);
        }
    }

    public int Groups { get; }

    public int Limbs { get; }

    /// <summary>The smallest system for integers below 2^bits in magnitude, or null if there is none.</summary>
    public static ResidueSystem? Holding(int bits)
    {
        var groups = ((bits + 2) / BitsPerGroup) + 1;
        return groups > PrimeGroup.MostGroups ? null : Known[groups] ??= new ResidueSystem(groups);
    }

    /// <param name="residues">One value congruent to x for each prime, and a spare place. It is overwritten.</param>
    /// <param name="bytes">Scratch space for <see cref="Limbs"/> limbs.</param>
    public Integer Recover(Span<long> residues, Span<byte> bytes)
    {
        unchecked
        {
            var quotient = 1L << (PointBits - 1);
            for (var i = 0; i < primes.Length; i++)
            {
                residues[i] = residues[i] % primes[i] * inverses[i] % primes[i];
                quotient += residues[i] * reciprocals[i];
            }

            residues[primes.Length] = -(quotient >> PointBits);
            var carry = 0L;
            for (var limb = 0; limb < Limbs; limb += PrimeGroup.Lanes)
            {
                var columns = Vector512<long>.Zero;
                for (var i = 0; i < multiples.Length; i++)
                {
                    columns += Lanes.Multiply(Vector512.Create(residues[i]), Lanes.Load(in multiples[i][limb]));
                }

                for (var lane = 0; lane < PrimeGroup.Lanes; lane++)
                {
                    carry += columns[lane];
                    var place = (limb + lane) * PrimeGroup.LimbBytes;
                    (bytes[place], bytes[place + 1], bytes[place + 2]) = ((byte)carry, (byte)(carry >> 8), (byte)(carry >> 16));
                    carry >>= 8 * PrimeGroup.LimbBytes;
                }
            }

            return new BigInteger(bytes);
        }
    }
}
