using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>The exponent of a variable in any cell of a grid with two axes.</summary>
internal sealed record CellExponent(int Variable, long First, long PerBlock, long PerCell)
{
    public long At(int block, int cell) => First + (PerBlock * block) + (PerCell * cell);
}

/// <summary>
/// Numbers the monomials of a sum of products. The last variables index the cells of a block that fits in cache, and
/// the first ones name the block. Both numbers add when monomials multiply, and both keep the order of terms.
/// </summary>
internal sealed class BlockGrid
{
    // The last axis may overfill the cache by this factor, since the alternative is blocks of one cell.
    private const long SingleAxisAllowance = 16;

    private readonly int[] degrees;
    private readonly int[] outer;
    private readonly int[] inner;
    private readonly List<long[]> weights;
    private readonly int[] origin;

    // The monomial of block 0, cell 0, and what a step along each axis adds. A variable that a grading fixes moves
    // along. Its exponent may be negative off the result's terms, which does no harm, since packed words
    // add modulo 2^64.
    private readonly ulong[] start;
    private readonly ulong[] outerSteps;
    private readonly ulong[] innerSteps;

    private BlockGrid(int[] degrees, int[] outer, int[] inner, int cells, List<long[]> weights, int[] origin)
    {
        this.degrees = degrees;
        this.outer = outer;
        this.inner = inner;
        this.weights = weights;
        this.origin = origin;
        Cells = cells;
        Packing = Packing.For(degrees);
        start = new ulong[Packing.Words];
        foreach (var weight in weights)
        {
            Packing.Raise(start, weight.Length - 1, Gradings.Degree(weight, origin) * weight[^1]);
        }

        outerSteps = StepsAlong(outer);
        innerSteps = StepsAlong(inner);
    }

    /// <summary>The variables that name a block.</summary>
    public ReadOnlySpan<int> Outer => outer;

    /// <summary>The variables that name a cell.</summary>
    public ReadOnlySpan<int> Inner => inner;

    public int Cells { get; }

    public Packing Packing { get; }

    /// <summary>Null if the blocks cannot be numbered in one word.</summary>
    public static BlockGrid? Dense(List<ProductTerm> products, int[] degrees, int mostCells)
    {
        var variables = Polynomial.NonZeroPlaces(degrees);
        var gradings = new Gradings(variables);
        var origin = LeadingExponents(products[0], new int[degrees.Length]);
        foreach (var product in products)
        {
            gradings.Admit(LeadingExponents(product, Array.ConvertAll(origin, exponent => -exponent)));
            foreach (var direction in product.Left.Profile.Directions)
            {
                gradings.Admit(direction);
            }

            foreach (var direction in product.Right.Profile.Directions)
            {
                gradings.Admit(direction);
            }
        }

        // A variable with another weight would move by fractions of a step.
        List<long[]> weights = [.. gradings.Weights.Where(weight => weight[^1] is 1 or -1)];
        bool IsFixedByGrading(int v) => weights.Exists(weight => weight.Length == v + 1);
        var axes = Array.FindAll(variables, v => !IsFixedByGrading(v));

        // In a large sum the first axis is left to name blocks, or there would be one block and work for one thread.
        var isLarge = SumOfProducts.TermPairs(products) >= BlockPairing.PairsWorthThreads;
        var leastOuter = axes.Length > 1 && isLarge ? 1 : 0;
        var split = axes.Length;
        var cells = 1;
        while (split > leastOuter)
        {
            var widened = cells * (degrees[axes[split - 1]] + 1L);
            var limit = cells == 1 ? SingleAxisAllowance * mostCells : mostCells;
            if (widened > limit)
            {
                break;
            }

            cells = (int)widened;
            split--;
        }

        Integer blocks = 1;
        foreach (var v in axes[..split])
        {
            blocks *= degrees[v] + 1L;
        }

        return blocks.IsSmall ? new(degrees, axes[..split], axes[split..], cells, weights, origin) : null;
    }

    /// <summary>Blocks without cells, named by as many of the first variables as can be numbered in one word.</summary>
    public static BlockGrid Sparse(int[] degrees, int variables)
    {
        var blocks = Integer.One;
        var outer = new List<int>();
        foreach (var v in Polynomial.NonZeroPlaces(degrees.AsSpan(0, variables)))
        {
            blocks *= degrees[v] + 1L;
            if (!blocks.IsSmall)
            {
                break;
            }

            outer.Add(v);
        }

        return new(degrees, [.. outer], [], 1, [], []);
    }

    /// <summary>
    /// For a grid with one axis of blocks and one of cells: the variables whose exponent tells the cells of a block
    /// apart. The axis itself is one, and so is a variable that a grading moves with it step for step.
    /// </summary>
    public IEnumerable<CellExponent> CellExponents()
    {
        yield return new(inner[0], 0, 0, 1);
        foreach (var weight in weights)
        {
            if (inner[0] < weight.Length && weight[inner[0]] is 1 or -1)
            {
                var sign = weight[^1];
                var first = Gradings.Degree(weight, origin) * sign;
                yield return new(weight.Length - 1, first, -weight[outer[0]] * sign, -weight[inner[0]] * sign);
            }
        }
    }

    public AxisReader BlocksOf(Polynomial operand) => new(outer, degrees, operand);

    public AxisReader CellsOf(Polynomial operand) => new(inner, degrees, operand);

    /// <summary>The monomial of a block's cell 0.</summary>
    public void WriteCorner(long block, Span<ulong> corner) => Move(start, outer, outerSteps, block, corner);

    public void WriteMonomial(ReadOnlySpan<ulong> corner, int cell, Span<ulong> monomial) =>
        Move(corner, inner, innerSteps, cell, monomial);

    private static int[] LeadingExponents(ProductTerm product, int[] offset)
    {
        for (var v = 0; v < offset.Length; v++)
        {
            offset[v] += product.Left.Exponent(0, v) + product.Right.Exponent(0, v);
        }

        return offset;
    }

    private ulong[] StepsAlong(int[] axes)
    {
        var steps = new ulong[axes.Length * Packing.Words];
        for (var i = 0; i < axes.Length; i++)
        {
            var step = steps.AsSpan(i * Packing.Words, Packing.Words);
            Packing.Raise(step, axes[i], 1);
            foreach (var weight in weights)
            {
                if (axes[i] < weight.Length)
                {
                    Packing.Raise(step, weight.Length - 1, -weight[axes[i]] * weight[^1]);
                }
            }
        }

        return steps;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(ReadOnlySpan<ulong> from, int[] axes, ulong[] steps, long number, Span<ulong> monomial)
    {
        unchecked
        {
            Packing.Copy(from, monomial);
            var rest = (ulong)number;
            for (var i = axes.Length - 1; i >= 0; i--)
            {
                var exponent = rest;
                if (i > 0)
                {
                    (rest, exponent) = Math.DivRem(rest, (ulong)degrees[axes[i]] + 1);
                }

                for (var w = 0; w < monomial.Length; w++)
                {
                    monomial[w] += exponent * steps[(i * monomial.Length) + w];
                }
            }
        }
    }
}
