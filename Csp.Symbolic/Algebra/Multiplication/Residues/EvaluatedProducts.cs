using System.Buffers;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// A sum of products on two axes, by evaluation and interpolation along the first. At each point the operands are rows
/// along the second, so a pair of degree n takes n³ products where its terms have n⁴ pairs.
/// </summary>
internal sealed class EvaluatedProducts
{
    private const int Width = Lanes.Count;

    // An operand's rows at so many points lie side by side in memory.
    private const int PointsAtOnce = PointTables.Rows;

    // The tables grow with the square of the points, and are kept for good: this bounds them near 50 MB.
    private const long MostTableEntries = 1 << 19;

    // Starting on a row costs about as much as this many products.
    private const int CostOfRow = 8;

    // The rows take memory, so they must save more than a little.
    private const double LeastGain = 1.5;

    private readonly BlockGrid grid;
    private readonly ResidueSystem system;
    private readonly int points;

    // The variable that runs along a row, and the length of the result's rows.
    private readonly CellExponent kept;
    private readonly int places;
    private readonly long termPairs;

    // Factors in pairs, the one with the shorter rows first.
    private readonly List<OperandValues> operands = [];

    private EvaluatedProducts(
        List<ProductTerm> products,
        int[] degrees,
        BlockGrid grid,
        ResidueSystem system,
        int points
    )
    {
        this.grid = grid;
        this.system = system;
        this.points = points;

        // The cost is quadratic in the length of a row, so it is laid along the variable of least degree.
        kept = grid.CellExponents().MinBy(exponent => degrees[exponent.Variable])!;
        places = degrees[kept.Variable] + 1;
        termPairs = SumOfProducts.TermPairs(products);
        foreach (var product in products)
        {
            var left = product.Left.Profile.Values(grid.Outer[0], kept.Variable);
            var right = product.Right.Profile.Values(grid.Outer[0], kept.Variable);
            operands.Add(left.Length <= right.Length ? left : right);
            operands.Add(left.Length <= right.Length ? right : left);
        }

        operands.ForEach(operand => operand.Uses++);
    }

    /// <summary>
    /// An operand is expected to be used as often again as it has been, and shares its cost among those uses.
    /// </summary>
    public bool Pays
    {
        get
        {
            var cost = (double)points * points * places;
            for (var i = 0; i < operands.Count; i += 2)
            {
                cost += (double)points * operands[i].Length * (operands[i + 1].Length + CostOfRow);
            }

            foreach (var operand in operands)
            {
                cost += operand.CostToExtend(system.Groups, points) / system.Groups / operand.Uses;
            }

            return LeastGain * cost < termPairs;
        }
    }

    /// <summary>
    /// Null unless the grid has one axis of blocks and one of cells, and is small enough for the tables.
    /// </summary>
    public static EvaluatedProducts? Plan(
        List<ProductTerm> products,
        int[] degrees,
        BlockGrid grid,
        ResidueSystem system
    )
    {
        if (grid is not { Outer: [var evaluated], Inner.Length: 1, Cells: <= PrimeGroup.ProductsPerFold })
        {
            return null;
        }

        var points = ((degrees[evaluated] / PointTables.Rows) + 1L) * PointTables.Rows;
        return points <= MostTableEntries / points / system.Groups
            ? new(products, degrees, grid, system, (int)points)
            : null;
    }

    public Polynomial Sum()
    {
        var tables = new PointTables[system.Groups];
        Work.For(tables.Length, worthThreads: true, () => group => tables[group] = PointTables.For(group, points));
        Work.For(operands.Count, worthThreads: true, () => i => operands[i].Extend(system.Groups, points));

        // For each place in a row, and each group of primes, the values at all the points.
        var values = ArrayPool<int>.Shared.Rent(places * system.Groups * points * Width);
        Work.For(points / PointsAtOnce, worthThreads: true, () => i => MultiplyFrom(i * PointsAtOnce, values));
        var coefficients = new Integer[places][];
        Work.For(places, worthThreads: true, () => place => coefficients[place] = Interpolate(place, values, tables));
        ArrayPool<int>.Shared.Return(values);
        return Collect(coefficients);
    }

    private Span<int> ValuesOf(int[] values, int place, int group) =>
        values.AsSpan(((place * system.Groups) + group) * points * Width, points * Width);

    private void MultiplyFrom(int firstPoint, int[] values)
    {
        var buffer = CellBuffer.Take(PointsAtOnce * places * Width);
        var cells = MemoryMarshal.Cast<long, Vector512<long>>(buffer.Words)[..(PointsAtOnce * places)];
        for (var group = 0; group < system.Groups; group++)
        {
            Accumulate(group, firstPoint, cells);
            var primes = PrimeGroup.At(group);
            for (var cell = 0; cell < cells.Length; cell++)
            {
                var (point, place) = Math.DivRem(cell, places);
                primes.Shrink(cells[cell]).CopyTo(ValuesOf(values, place, group)[((firstPoint + point) * Width)..]);
            }

            cells.Clear();
        }

        buffer.Return();
    }

    private void Accumulate(int group, int firstPoint, Span<Vector512<long>> cells)
    {
        var room = PrimeGroup.ProductsPerFold;
        for (var i = 0; i < operands.Count; i += 2)
        {
            // Each place on the left adds at most one product to any cell.
            var left = operands[i];
            var right = operands[i + 1];
            if (left.Length > room)
            {
                PrimeGroup.At(group).Fold(cells);
                room = PrimeGroup.ProductsPerFold;
            }

            room -= left.Length;
            for (var point = 0; point < PointsAtOnce; point++)
            {
                ref var top = ref cells[(point * places) + left.Highest + right.Highest];
                ref var leftRow = ref left.Row(group, firstPoint + point);
                ref var rightRow = ref right.Row(group, firstPoint + point);
                RowProducts.Add(ref leftRow, left.Length, ref rightRow, right.Length, ref top);
            }
        }
    }

    /// <summary>The coefficients that share a place in their rows, by rising block.</summary>
    private Integer[] Interpolate(int place, int[] values, PointTables[] tables)
    {
        Span<int> scratch = stackalloc int[points * Width];
        for (var group = 0; group < system.Groups; group++)
        {
            tables[group].Interpolate(ValuesOf(values, place, group), scratch);
        }

        var coefficients = new Integer[points];
        var residues = new long[(system.Groups * Width) + 1];
        var words = new ulong[system.Words];
        for (var block = 0; block < points; block++)
        {
            var isZero = true;
            for (var group = 0; group < system.Groups; group++)
            {
                var lanes = Lanes.Load(in ValuesOf(values, place, group)[block * Width]);
                lanes.CopyTo(residues, group * Width);
                isZero &= lanes == Vector512<long>.Zero;
            }

            coefficients[block] = isZero ? default : system.Recover(residues, words);
        }

        return coefficients;
    }

    private Polynomial Collect(Integer[][] coefficients)
    {
        var terms = new PolynomialBuilder(grid.Packing, points * places);
        var corner = new ulong[grid.Packing.Words];
        var monomial = new ulong[grid.Packing.Words];
        for (var block = points - 1; block >= 0; block--)
        {
            grid.WriteCorner(block, corner);
            for (var cell = grid.Cells - 1; cell >= 0; cell--)
            {
                var place = kept.At(block, cell);
                if (place >= 0 && place < places)
                {
                    grid.WriteMonomial(corner, cell, monomial);
                    terms.Add(monomial, coefficients[place][block]);
                }
            }
        }

        return terms.Build();
    }
}
