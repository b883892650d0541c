namespace Csp.Symbolic.Algebra;

/// <summary>One thread's dense array, which sums the products that meet in one block and is left all zero again.</summary>
internal abstract class BlockAccumulator(BlockGrid grid)
{
    private readonly int[] exponents = new int[grid.VariableCount];
    private readonly ulong[] monomial = new ulong[grid.Packing.Words];

    /// <param name="blocks">Factors in pairs: left, right, left, right.</param>
    public PolynomialBuilder Sum(List<Block> blocks)
    {
        var (lowest, highest, longest) = (int.MaxValue, 0, 0);
        for (var i = 0; i < blocks.Count; i += 2)
        {
            highest = Math.Max(highest, blocks[i].Cells[0] + blocks[i + 1].Cells[0]);
            lowest = Math.Min(lowest, blocks[i].Cells[^1] + blocks[i + 1].Cells[^1]);
            longest = Math.Max(longest, blocks[i].Length + blocks[i + 1].Length);
        }

        // The inner loops index without bounds checks, on the strength of this one.
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(highest, grid.Cells);
        Accumulate(blocks, lowest, highest);
        var terms = new PolynomialBuilder(grid.Packing, longest);
        grid.EnterBlock(blocks[0].Number + blocks[1].Number, exponents);
        for (var cell = LastInUse(lowest, highest); cell >= lowest; cell = LastInUse(lowest, cell - 1))
        {
            grid.EnterCell(cell, exponents);
            grid.Packing.Pack(exponents, monomial);
            terms.Add(monomial, Take(cell));
        }

        return terms;
    }

    /// <summary>The last cell in a range that is not all zero words, or one below the range.</summary>
    protected static int LastNonZero(long[] words, int wordsPerCell, int lowest, int highest)
    {
        var found = words.AsSpan(lowest * wordsPerCell, (highest + 1 - lowest) * wordsPerCell).LastIndexOfAnyExcept(0);
        return found < 0 ? lowest - 1 : lowest + (found / wordsPerCell);
    }

    protected abstract void Accumulate(List<Block> blocks, int lowest, int highest);

    protected abstract int LastInUse(int lowest, int highest);

    /// <summary>Reads a cell and clears it.</summary>
    protected abstract Integer Take(int cell);
}
