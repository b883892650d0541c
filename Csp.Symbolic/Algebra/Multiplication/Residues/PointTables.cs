using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// Goes between a polynomial in one variable and its values at 0, 1, 2 and so on, modulo one group of primes. The way
/// back is Newton's, whose two matrices are triangular, so one set of tables serves every smaller degree too.
/// </summary>
internal sealed class PointTables
{
    /// <summary>Results come this many at a time.</summary>
    public const int Rows = 4;

    private const int Width = Lanes.Count;
    private const int SizeStep = 64;

    private static readonly PointTables?[] Known = new PointTables?[PrimeGroup.MostGroups];

    private readonly PrimeGroup primes;
    private readonly int size;

    // Square matrices with a lane for each prime. Every entry carries a factor 2^32, which PrimeGroup.Shrink takes out.
    private readonly int[] powers;
    private readonly int[] differences;
    private readonly int[] stirling;

    private PointTables(PrimeGroup primes, int size)
    {
        this.primes = primes;
        this.size = size;
        powers = new int[size * size * Width];
        differences = new int[powers.Length];
        stirling = new int[powers.Length];
        for (var lane = 0; lane < Width; lane++)
        {
            FillPowers(lane);
            FillDifferences(lane);
            FillStirling(lane);
        }
    }

    /// <summary>Tables for at least so many points, which must be fewer than a lane can add up products.</summary>
    public static PointTables For(int group, int points)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(points, PrimeGroup.ProductsPerFold - SizeStep);

        // Threads that race here make equal tables.
        var tables = Volatile.Read(ref Known[group]);
        if (tables is null || tables.size < points)
        {
            tables = new(PrimeGroup.At(group), (points + SizeStep - 1) / SizeStep * SizeStep);
            Volatile.Write(ref Known[group], tables);
        }

        return tables;
    }

    /// <summary>Evaluates a polynomial at <see cref="Rows"/> consecutive points.</summary>
    /// <param name="coefficients">Its residues, by rising power.</param>
    /// <param name="lowest">The power of the first.</param>
    /// <param name="firstPoint">A multiple of <see cref="Rows"/>.</param>
    /// <param name="values">Where the first value goes.</param>
    /// <param name="stride">How far apart the values go.</param>
    public void Evaluate(ReadOnlySpan<int> coefficients, int lowest, int firstPoint, Span<int> values, int stride) =>
        Multiply(powers, firstPoint, lowest, coefficients, values, stride);

    /// <summary>Replaces values, each divided by 2^32, with the coefficients of their polynomial.</summary>
    /// <param name="values">Residues at a number of points that is a multiple of <see cref="Rows"/>.</param>
    /// <param name="scratch">As long as those.</param>
    public void Interpolate(Span<int> values, Span<int> scratch)
    {
        for (var row = 0; row * Width < values.Length; row += Rows)
        {
            Multiply(differences, row, 0, values[..((row + Rows) * Width)], scratch[(row * Width)..], Width);
        }

        for (var row = 0; row * Width < values.Length; row += Rows)
        {
            Multiply(stirling, row, row, scratch[(row * Width)..values.Length], values[(row * Width)..], Width);
        }
    }

    /// <summary>Four rows of a table, from some column on, times a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(int[] table, int row, int column, ReadOnlySpan<int> vector, Span<int> results, int stride)
    {
        // The loop indexes without bounds checks, on the strength of these two.
        ArgumentOutOfRangeException.ThrowIfGreaterThan(row + Rows, size);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((column * Width) + vector.Length, size * Width);
        ref var first = ref table[Place(row, column)];
        ref var second = ref table[Place(row + 1, column)];
        ref var third = ref table[Place(row + 2, column)];
        ref var fourth = ref table[Place(row + 3, column)];
        ref readonly var entries = ref vector[0];
        var sum0 = Vector512<long>.Zero;
        var sum1 = Vector512<long>.Zero;
        var sum2 = Vector512<long>.Zero;
        var sum3 = Vector512<long>.Zero;
        for (nint i = 0; i < vector.Length; i = unchecked(i + Width))
        {
            var entry = Lanes.Load(in Unsafe.Add(ref Unsafe.AsRef(in entries), i));
            sum0 += Lanes.Multiply(entry, Lanes.Load(in Unsafe.Add(ref first, i)));
            sum1 += Lanes.Multiply(entry, Lanes.Load(in Unsafe.Add(ref second, i)));
            sum2 += Lanes.Multiply(entry, Lanes.Load(in Unsafe.Add(ref third, i)));
            sum3 += Lanes.Multiply(entry, Lanes.Load(in Unsafe.Add(ref fourth, i)));
        }

        Span<Vector512<long>> sums = [sum0, sum1, sum2, sum3];
        for (var i = 0; i < Rows; i++)
        {
            primes.Shrink(sums[i]).CopyTo(results[(i * stride)..]);
        }
    }

    private int Place(int row, int column) => ((row * size) + column) * Width;

    /// <summary>Row x, column e: x^e.</summary>
    private void FillPowers(int lane)
    {
        var prime = primes.Primes[lane];
        for (var x = 0; x < size; x++)
        {
            var power = 1L << 32;
            for (var e = 0; e < size; e++)
            {
                powers[Place(x, e) + lane] = PrimeGroup.Centre(power, prime);
                power = (long)powers[Place(x, e) + lane] * x;
            }
        }
    }

    /// <summary>Row i, column x: (−1)^(i−x)/(x! (i − x)!), which gives the divided differences.</summary>
    private void FillDifferences(int lane)
    {
        var prime = primes.Primes[lane];
        var factorial = 1L;
        for (var i = 1; i < size; i++)
        {
            factorial = factorial * i % prime;
        }

        // Each 1/i! carries 2^32, so their products also make up for the factor that the values lack.
        var inverses = new long[size];
        inverses[^1] = ((long)BigInteger.ModPow(factorial, prime - 2, prime) << 32) % prime;
        for (var i = size - 1; i > 0; i--)
        {
            inverses[i - 1] = inverses[i] * i % prime;
        }

        for (var i = 0; i < size; i++)
        {
            for (var x = 0; x <= i; x++)
            {
                var sign = (i - x) % 2 == 0 ? 1 : -1;
                differences[Place(i, x) + lane] = PrimeGroup.Centre(sign * inverses[x] * inverses[i - x], prime);
            }
        }
    }

    /// <summary>Row e, column i: the coefficient of x^e in x (x − 1) … (x − i + 1).</summary>
    private void FillStirling(int lane)
    {
        var prime = primes.Primes[lane];
        stirling[lane] = PrimeGroup.Centre(1L << 32, prime);
        for (var e = 1; e < size; e++)
        {
            for (var i = e; i < size; i++)
            {
                var next = stirling[Place(e - 1, i - 1) + lane] - ((i - 1L) * stirling[Place(e, i - 1) + lane]);
                stirling[Place(e, i) + lane] = PrimeGroup.Centre(next, prime);
            }
        }
    }
}
