namespace Csp.Symbolic.Algebra;

/// <summary>
/// A sum of products, one block of the result at a time, in a dense array of fixed-width cells.
/// Blocks are independent and are joined in order, so the number of threads cannot show in the result.
/// </summary>
internal sealed class BlockedProducts
{
    private const int CacheBytes = 256 << 10;
    private const long PairsWorthThreads = 200_000;
    private const long MostBlockPairs = 16_000_000;

    private readonly BlockGrid grid;
    private readonly CellFormat format;
    private readonly Block[][] operands;
    private readonly long blockPairs;
    private readonly long termPairs;

    private BlockedProducts(List<ProductTerm> products, BlockGrid grid, CellFormat format)
    {
        (this.grid, this.format, operands) = (grid, format, new Block[2 * products.Count][]);
        var terms = 0L;
        foreach (var (left, right) in products)
        {
            termPairs += (long)left.Count * right.Count;
            terms += left.Count + right.Count;
        }

        Work.For(operands.Length, terms > 20_000, () => i => operands[i] = Block.Split(i % 2 == 0 ? products[i / 2].Left : products[i / 2].Right, grid));
        for (var i = 0; i < operands.Length; i += 2)
        {
            blockPairs += (long)operands[i].Length * operands[i + 1].Length;
        }
    }

    /// <summary>Null where the exponents or coefficients are too large for any grid or cell.</summary>
    public static BlockedProducts? Plan(List<ProductTerm> products, int[] degrees)
    {
        // By Cauchy-Schwarz no coefficient of a·b exceeds ‖a‖‖b‖, and neither does any partial sum of it.
        Integer bound = default;
        var wordOperands = true;
        foreach (var (left, right) in products)
        {
            bound += left.Profile.Norm * right.Profile.Norm;
            wordOperands = wordOperands && left.Profile.Words is not null && right.Profile.Words is not null;
        }

        return CellFormat.For(bound.Bits, wordOperands) is { } format
            && BlockGrid.For(products, degrees, CacheBytes / format.Bytes) is { } grid
            ? new(products, grid, format)
            : null;
    }

    /// <summary>Blocks pay when they hold several terms each: pairing two costs about as much as hashing a few pairs of terms.</summary>
    public bool Pays(long pairs) => blockPairs <= MostBlockPairs && blockPairs * 4 <= pairs;

    public Polynomial Sum()
    {
        var targets = PairUp();
        var threaded = termPairs >= PairsWorthThreads;
        Work.For(operands.Length, threaded, () => i => format.Prepare(operands[i][0].Operand));
        var parts = new PolynomialBuilder[targets.Length];
        Work.For(targets.Length, threaded, () =>
        {
            var accumulator = format.CreateAccumulator(grid);
            return i => parts[i] = accumulator.Sum(targets[i]);
        });
        return PolynomialBuilder.Concatenate(grid.Packing, parts);
    }

    /// <summary>For each block of the result, in descending order, the operands' blocks that meet in it: left, right, left, right.</summary>
    private List<Block>[] PairUp()
    {
        var byNumber = new Dictionary<long, List<Block>>();
        for (var i = 0; i < operands.Length; i += 2)
        {
            foreach (var left in operands[i])
            {
                foreach (var right in operands[i + 1])
                {
                    if (!byNumber.TryGetValue(left.Number + right.Number, out var target))
                    {
                        byNumber[left.Number + right.Number] = target = [];
                    }

                    // The longer block goes to the inner loop.
                    target.Add(left.Length <= right.Length ? left : right);
                    target.Add(left.Length <= right.Length ? right : left);
                }
            }
        }

        List<Block>[] targets = [.. byNumber.Values];
        Array.Sort(targets, (a, b) => (b[0].Number + b[1].Number).CompareTo(a[0].Number + a[1].Number));
        return targets;
    }
}
