namespace Csp.Symbolic.Algebra;

/// <summary>A sum of products, one block of the result at a time, in a dense array of fixed-width cells.</summary>
internal sealed class DenseProducts
{
    private const int CacheBytes = 256 << 10;
    private const long MostBlockPairs = 16_000_000;
    private const long LeastTermPairsPerBlockPair = 8;

    private readonly List<ProductTerm> products;
    private readonly BlockGrid grid;
    private readonly CellFormat format;

    private DenseProducts(List<ProductTerm> products, int[] degrees, BlockGrid grid, CellFormat format)
    {
        this.products = products;
        this.grid = grid;
        this.format = format;
        Evaluated = format.Residues is { } system ? EvaluatedProducts.Plan(products, degrees, grid, system) : null;
    }

    /// <summary>The same sum on the same grid by evaluation, where that is possible.</summary>
    public EvaluatedProducts? Evaluated { get; }

    /// <summary>
    /// Blocks pay when they hold several terms each: pairing two costs about as much as hashing a few pairs of terms.
    /// </summary>
    public bool Pays =>
        Pairing.BlockPairs <= MostBlockPairs && Pairing.BlockPairs * LeastTermPairsPerBlockPair <= Pairing.TermPairs;

    private BlockPairing Pairing => field ??= new(products, grid);

    /// <summary>Null where the exponents or coefficients are too large for any grid or cell.</summary>
    public static DenseProducts? Plan(List<ProductTerm> products, int[] degrees)
    {
        // By Cauchy-Schwarz no coefficient of a·b exceeds ‖a‖‖b‖, and neither do the magnitudes of
        // its products together.
        Integer bound = default;
        var wordOperands = true;
        var productsPerCell = 0L;
        foreach (var (left, right) in products)
        {
            bound += left.Profile.Norm * right.Profile.Norm;
            productsPerCell += Math.Min(left.Count, right.Count);
            wordOperands = wordOperands && left.Coefficients.Words is not null && right.Coefficients.Words is not null;
        }

        if (CellFormat.For(bound.Bits, wordOperands, productsPerCell) is not { } format)
        {
            return null;
        }

        var grid = BlockGrid.Dense(products, degrees, CacheBytes / format.Bytes);
        return grid is null ? null : new(products, degrees, grid, format);
    }

    public Polynomial Sum()
    {
        if (format.Residues is { } system)
        {
            Pairing.ForEachOperand(operand => operand.Profile.Residues(system.Groups));
        }

        return Pairing.Sum(() => format.CreateAccumulator(grid).Sum);
    }
}
