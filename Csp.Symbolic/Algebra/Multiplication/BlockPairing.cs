namespace Csp.Symbolic.Algebra;

/// <summary>
/// Cuts the operands of a sum of products into blocks, and finds which meet in each block of the result.
/// Those are independent and are joined in order, so the number of threads cannot show.
/// </summary>
internal sealed class BlockPairing
{
    public const long PairsWorthThreads = 100_000;

    private const long TermsWorthThreads = 10_000;

    private readonly BlockGrid grid;
    private readonly Block[][] operands;
    private readonly int longestOperand;

    public BlockPairing(List<ProductTerm> products, BlockGrid grid)
    {
        this.grid = grid;
        operands = new Block[2 * products.Count][];
        var terms = 0L;
        foreach (var (left, right) in products)
        {
            TermPairs += (long)left.Count * right.Count;
            terms += left.Count + right.Count;
            longestOperand = Math.Max(longestOperand, Math.Max(left.Count, right.Count));
        }

        void SplitOperand(int i)
        {
            var product = products[i / 2];
            operands[i] = Block.Split(i % 2 == 0 ? product.Left : product.Right, grid);
        }

        Work.For(operands.Length, terms > TermsWorthThreads, () => SplitOperand);
        for (var i = 0; i < operands.Length; i += 2)
        {
            BlockPairs += (long)operands[i].Length * operands[i + 1].Length;
        }
    }

    public long TermPairs { get; }

    public long BlockPairs { get; }

    public void ForEachOperand(Action<Polynomial> action)
    {
        void Visit(int i) => action(operands[i][0].Operand);
        Work.For(operands.Length, TermPairs >= PairsWorthThreads, () => Visit);
    }

    /// <param name="start">
    /// Makes one thread's action, which appends a block's terms given the factors that meet in it (left, right, left,
    /// right).
    /// </param>
    public Polynomial Sum(Func<Action<List<Block>, PolynomialBuilder>> start)
    {
        var targets = PairUp();
        var ranges = new TermRange[targets.Length];
        var builders = new List<PolynomialBuilder>();
        Action<int> StartWorker()
        {
            var sum = start();
            var terms = new PolynomialBuilder(grid.Packing, longestOperand);
            lock (builders)
            {
                builders.Add(terms);
            }

            return i =>
            {
                var first = terms.Count;
                sum(targets[i], terms);
                ranges[i] = new(terms, first, terms.Count - first);
            };
        }

        Work.For(targets.Length, TermPairs >= PairsWorthThreads, StartWorker);
        var total = PolynomialBuilder.Concatenate(grid.Packing, ranges);
        builders.ForEach(builder => builder.Release());
        return total;
    }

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
                        target = [];
                        byNumber[left.Number + right.Number] = target;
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
