using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// Eight primes just below 2^27, one for each vector lane. Residues are signed and at most 2^26 in magnitude,
/// so a 64-bit lane can add up some two thousand products before it must be folded.
/// </summary>
internal sealed class PrimeGroup
{
    public const int Lanes = 8;

    /// <summary>Large integers are cut into limbs of this many bytes, which are as narrow as residues.</summary>
    public const int LimbBytes = 3;

    /// <summary>A folded lane is below 2^58, and 2^58 + 1900·2^52 &lt; 2^63.</summary>
    public const int ProductsPerFold = 1900;

    /// <summary>An integer below the product of this many groups has fewer than 2^13 limbs, each adding under 2^50 to a lane.</summary>
    public const int MostGroups = 256;

    private static readonly List<PrimeGroup> Known = [];

    private readonly int[] wordWeight = new int[Lanes];
    private int[] limbWeights = [];

    private PrimeGroup(int below)
    {
        for (var lane = 0; lane < Lanes; lane++)
        {
            do
            {
                below--;
            }
            while (!IsPrime(below));
            Primes[lane] = below;
            wordWeight[lane] = Centre(1L << 32, below);
        }
    }

    public int[] Primes { get; } = new int[Lanes];

    public static PrimeGroup At(int index)
    {
        lock (Known)
        {
            while (Known.Count <= index)
            {
                Known.Add(new(Known.Count == 0 ? 1 << 27 : Known[^1].Primes[^1]));
            }

            return Known[index];
        }
    }

    /// <summary>The residues of the values for each group from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public static int[][] Reduce(ReadOnlySpan<Integer> values, int first, int end)
    {
        var (groups, residues) = (new PrimeGroup[end - first], new int[end - first][]);
        for (var g = 0; g < groups.Length; g++)
        {
            (groups[g], residues[g]) = (At(first + g), new int[values.Length * Lanes]);
        }

        var (bytes, limbs) = (Array.Empty<byte>(), Array.Empty<int>());
        for (var term = 0; term < values.Length; term++)
        {
            var count = (values[term].Bits / (8 * LimbBytes)) + 1;
            if (count > limbs.Length)
            {
                (bytes, limbs) = (new byte[2 * count * LimbBytes], new int[2 * count]);
            }

            Cut(values[term].Big, bytes, limbs.AsSpan(0, count));
            for (var g = 0; g < groups.Length; g++)
            {
                groups[g].Reduce(limbs.AsSpan(0, count), residues[g].AsSpan(term * Lanes, Lanes));
            }
        }

        return residues;
    }

    /// <summary>Cuts an integer into limbs, lowest first, that each carry its sign.</summary>
    public static void Cut(BigInteger value, Span<byte> scratch, Span<int> limbs)
    {
        scratch[..(limbs.Length * LimbBytes)].Clear();
        BigInteger.Abs(value).TryWriteBytes(scratch, out _, isUnsigned: true);
        for (var k = 0; k < limbs.Length; k++)
        {
            limbs[k] = value.Sign * (scratch[3 * k] | (scratch[(3 * k) + 1] << 8) | (scratch[(3 * k) + 2] << 16));
        }
    }

    /// <summary>Shrinks every lane below 2^58 without changing its residue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<long> Fold(Vector512<long> sums) =>
        Algebra.Lanes.Multiply(sums >> 32, Algebra.Lanes.Load(in wordWeight[0])) + (sums & Vector512.Create(0xFFFFFFFFL));

    private static int Centre(long value, int prime)
    {
        var residue = (int)(value % prime);
        return residue > prime / 2 ? residue - prime : residue < -(prime / 2) ? residue + prime : residue;
    }

    private static bool IsPrime(int candidate)
    {
        var divisor = 3;
        while (divisor * divisor <= candidate && candidate % divisor != 0)
        {
            divisor += 2;
        }

        return candidate % 2 != 0 && divisor * divisor > candidate;
    }

    private void Reduce(ReadOnlySpan<int> limbs, Span<int> residues)
    {
        var weights = LimbWeights(limbs.Length);
        var sums = Vector512<long>.Zero;
        for (var k = 0; k < limbs.Length; k++)
        {
            sums += Algebra.Lanes.Multiply(Vector512.Create((long)limbs[k]), Algebra.Lanes.Load(in weights[k * Lanes]));
        }

        for (var lane = 0; lane < Lanes; lane++)
        {
            residues[lane] = Centre(sums[lane], Primes[lane]);
        }
    }

    /// <summary>2^(24k) modulo each prime, for at least this many k.</summary>
    private int[] LimbWeights(int count)
    {
        var weights = limbWeights;
        if (weights.Length < count * Lanes)
        {
            weights = new int[2 * count * Lanes];
            for (var i = 0; i < weights.Length; i++)
            {
                weights[i] = i < Lanes ? 1 : Centre((long)weights[i - Lanes] << (8 * LimbBytes), Primes[i % Lanes]);
            }

            Volatile.Write(ref limbWeights, weights);
        }

        return weights;
    }
}
