using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// Eight primes just below 2^27, one for each vector lane. Residues are signed and at most 2^26 in magnitude,
/// so a 64-bit lane can add up some two thousand products before it must be folded.
/// </summary>
internal sealed class PrimeGroup
{
    /// <summary>Large integers are cut into limbs of this many bits, which are as narrow as residues.</summary>
    public const int LimbBits = 24;

    /// <summary>A folded lane is below 2^58, and 2^58 + 1900·2^52 &lt; 2^63.</summary>
    public const int ProductsPerFold = 1900;

    /// <summary>
    /// An integer below the product of this many groups has fewer than 2^13 limbs, each adding under 2^50 to a lane.
    /// </summary>
    public const int MostGroups = 256;

    private static PrimeGroup[] known = [];

    private readonly int[] wordWeight = new int[Lanes.Count];
    private readonly int[] inverseOfPrime = new int[Lanes.Count];
    private int[] limbWeights = [];

    private PrimeGroup(int below)
    {
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            do
            {
                below--;
            } while (!IsPrime(below));
            Primes[lane] = below;
            wordWeight[lane] = Centre(1L << 32, below);

            // Newton's iteration for 1/p modulo 2^32 doubles the three bits that p itself has right.
            inverseOfPrime[lane] = below;
            for (var step = 0; step < 4; step++)
            {
                inverseOfPrime[lane] = unchecked(inverseOfPrime[lane] * (2 - (below * inverseOfPrime[lane])));
            }
        }
    }

    public int[] Primes { get; } = new int[Lanes.Count];

    public static PrimeGroup At(int index)
    {
        // Threads that race here make equal groups.
        var groups = known;
        while (groups.Length <= index)
        {
            var below = groups.Length == 0 ? 1 << 27 : groups[^1].Primes[^1];
            groups = [.. groups, new(below)];
            known = groups;
        }

        return groups[index];
    }

    /// <summary>One limb of an integer, counted from the lowest, with the integer's sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Limb(Integer value, int index) =>
        value.Sign * (int)(value.BitsFrom(index * LimbBits) & ((1 << LimbBits) - 1));

    /// <summary>One lane of residues for each value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Reduce(Coefficients values)
    {
        var residues = GC.AllocateUninitializedArray<int>(values.Length * Lanes.Count);
        for (var term = 0; term < values.Length; term++)
        {
            Reduce(values[term]).CopyTo(residues, term * Lanes.Count);
        }

        return residues;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector256<int> Reduce(Integer value)
    {
        var limbs = (value.Bits / LimbBits) + 1;
        var weights = LimbWeights(limbs);
        var sums = Vector512<long>.Zero;
        for (var k = 0; k < limbs; k++)
        {
            sums += Lanes.Scale(Lanes.Load(in weights[k * Lanes.Count]), Limb(value, k));
        }

        return Shrink(sums);
    }

    /// <summary>The residues of least magnitude of any lanes over 2^32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Shrink(Vector512<long> sums)
    {
        var wide = DivideByWord(Fold(sums));
        var residues = Vector256.Narrow(wide.GetLower(), wide.GetUpper());
        var primes = Vector256.LoadUnsafe(in Primes[0]);
        var tooLow = Vector256.LessThan(residues, -(primes >> 1));
        var tooHigh = Vector256.GreaterThan(residues, primes >> 1);
        return residues + (tooLow & primes) - (tooHigh & primes);
    }

    public void Fold(Span<Vector512<long>> cells)
    {
        foreach (ref var cell in cells)
        {
            cell = Fold(cell);
        }
    }

    /// <summary>Shrinks every lane below 2^58 without changing its residue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<long> Fold(Vector512<long> sums) =>
        Lanes.Multiply(sums >> 32, Lanes.Load(in wordWeight[0])) + (sums & Vector512.Create(0xFFFFFFFFL));

    /// <summary>
    /// Montgomery's reduction: for lanes below 2^58, their residues over 2^32, below 2^27 in magnitude.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<long> DivideByWord(Vector512<long> sums)
    {
        var multiple = Lanes.Multiply(sums << 32 >> 32, Lanes.Load(in inverseOfPrime[0])) << 32 >> 32;
        return (sums - Lanes.Multiply(multiple, Lanes.Load(in Primes[0]))) >> 32;
    }

    /// <summary>The residue of least magnitude.</summary>
    public static int Centre(long value, int prime)
    {
        var residue = (int)(value % prime);
        if (residue > prime / 2)
        {
            return residue - prime;
        }

        return residue < -(prime / 2) ? residue + prime : residue;
    }

    private static bool IsPrime(int candidate)
    {
        var divisor = 3;
        while (candidate % 2 != 0 && divisor * divisor <= candidate && candidate % divisor != 0)
        {
            divisor += 2;
        }

        return divisor * divisor > candidate;
    }

    /// <summary>2^(24k + 32) modulo each prime, for at least this many k.</summary>
    private int[] LimbWeights(int count)
    {
        var weights = limbWeights;
        if (weights.Length < count * Lanes.Count)
        {
            weights = new int[2 * count * Lanes.Count];
            wordWeight.CopyTo(weights, 0);
            for (var i = Lanes.Count; i < weights.Length; i++)
            {
                weights[i] = Centre((long)weights[i - Lanes.Count] << LimbBits, Primes[i % Lanes.Count]);
            }

            Volatile.Write(ref limbWeights, weights);
        }

        return weights;
    }
}
