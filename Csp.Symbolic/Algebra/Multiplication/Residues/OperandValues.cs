using System.Runtime.Intrinsics;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// A polynomial on two axes, with 0, 1, 2 and so on put in along the first: at each point a row of residues, by falling
/// exponent on the second. A coefficient of a series is multiplied at every later order, so its rows are kept, and
/// more points are added as the degrees rise.
/// </summary>
internal sealed class OperandValues
{
    public const int PointsPerBatch = 2 * PointTables.Rows;

    private const int Width = Lanes.Count;

    private readonly Polynomial polynomial;
    private readonly Lock gate = new();

    // The terms that share an exponent on the second axis form a column, laid out without gaps along the first.
    private readonly int[] lowestInColumn;
    private readonly int[] columnStarts;

    // For each group of primes, the columns, and the rows of each batch of points.
    private readonly List<int[]> columns = [];
    private volatile int[][][] batches = [];

    public OperandValues(Polynomial polynomial, int evaluated, int kept)
    {
        this.polynomial = polynomial;
        Evaluated = evaluated;
        Kept = kept;
        Highest = polynomial.Degree(kept);
        Length = Highest - polynomial.LeastDegree(kept) + 1;
        lowestInColumn = new int[Length];
        var heights = new int[Length];

        // The terms come by falling exponent on the first axis.
        for (var term = polynomial.Count - 1; term >= 0; term--)
        {
            var column = Highest - polynomial.Exponent(term, kept);
            var exponent = polynomial.Exponent(term, evaluated);
            lowestInColumn[column] = heights[column] == 0 ? exponent : lowestInColumn[column];
            heights[column] = exponent - lowestInColumn[column] + 1;
        }

        columnStarts = new int[Length + 1];
        for (var column = 0; column < Length; column++)
        {
            columnStarts[column + 1] = columnStarts[column] + heights[column];
        }
    }

    public int Evaluated { get; }

    public int Kept { get; }

    /// <summary>The exponent of a row's first place.</summary>
    public int Highest { get; }

    /// <summary>The number of places in a row.</summary>
    public int Length { get; }

    /// <summary>
    /// How often it has been considered for a sum. Threads may lose a count, which affects only speed.
    /// </summary>
    public int Uses { get; set; }

    /// <summary>The products that <see cref="Extend"/> would still take.</summary>
    public long CostToExtend(int groups, int points)
    {
        var known = batches;
        var missing = 0L;
        for (var group = 0; group < groups; group++)
        {
            var knownPoints = group < known.Length ? known[group].Length * PointsPerBatch : 0;
            missing += Math.Max(0, points - knownPoints);
        }

        return missing * columnStarts[^1];
    }

    public void Extend(int groups, int points)
    {
        lock (gate)
        {
            var extended = new int[Math.Max(groups, batches.Length)][][];
            batches.CopyTo(extended, 0);
            for (var group = 0; group < groups; group++)
            {
                extended[group] ??= [];
                while (extended[group].Length * PointsPerBatch < points)
                {
                    extended[group] = [.. extended[group], Batch(group, extended[group].Length * PointsPerBatch)];
                }
            }

            batches = extended;
        }
    }

    /// <summary>The start of the row at a point that it has been extended to.</summary>
    public ref int Row(int group, int point) =>
        ref batches[group][point / PointsPerBatch][point % PointsPerBatch * Length * Width];

    private int[] Batch(int group, int firstPoint)
    {
        if (group == columns.Count)
        {
            columns.Add(Columns(group));
        }

        var tables = PointTables.For(group, Math.Max(firstPoint + PointsPerBatch, polynomial.Degree(Evaluated) + 1));
        var rows = new int[PointsPerBatch * Length * Width];
        for (var point = 0; point < PointsPerBatch; point += PointTables.Rows)
        {
            for (var column = 0; column < Length; column++)
            {
                var residues = columns[group]
                    .AsSpan((columnStarts[column] * Width)..(columnStarts[column + 1] * Width));
                if (!residues.IsEmpty)
                {
                    var values = rows.AsSpan(((point * Length) + column) * Width);
                    tables.Evaluate(residues, lowestInColumn[column], firstPoint + point, values, Length * Width);
                }
            }
        }

        return rows;
    }

    private int[] Columns(int group)
    {
        var laidOut = new int[columnStarts[^1] * Width];
        for (var term = 0; term < polynomial.Count; term++)
        {
            var column = Highest - polynomial.Exponent(term, Kept);
            var place = columnStarts[column] + polynomial.Exponent(term, Evaluated) - lowestInColumn[column];
            PrimeGroup.At(group).Reduce(polynomial.Coefficients[term]).CopyTo(laidOut, place * Width);
        }

        return laidOut;
    }
}
