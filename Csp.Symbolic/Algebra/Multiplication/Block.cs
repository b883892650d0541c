namespace Csp.Symbolic.Algebra;

/// <summary>A run of an operand's terms that lie in one block of the grid.</summary>
internal sealed class Block(Polynomial operand, int[] operandCells, long number, int start, int length)
{
    public Polynomial Operand { get; } = operand;

    public long Number { get; } = number;

    /// <summary>The place of its first term in the operand.</summary>
    public int Start { get; } = start;

    public int Length { get; } = length;

    /// <summary>The cell of each term, in descending order.</summary>
    public ReadOnlySpan<int> Cells => operandCells.AsSpan(Start, Length);

    /// <summary>The coefficients, of an operand whose coefficients all fit in a word.</summary>
    public ReadOnlySpan<long> Words => Operand.Coefficients.Words.AsSpan(Start, Length);

    public int HighestCell { get; } = operandCells[start];

    public int LowestCell { get; } = operandCells[start + length - 1];

    public bool IsGapless => HighestCell - LowestCell == Length - 1;

    public static Block[] Split(Polynomial operand, BlockGrid grid)
    {
        var blocks = new List<Block>();
        var cells = GC.AllocateUninitializedArray<int>(operand.Count);
        var cellNumbers = grid.CellsOf(operand);
        for (var term = 0; term < cells.Length; term++)
        {
            cells[term] = (int)cellNumbers.Of(term);
        }

        var blockNumbers = grid.BlocksOf(operand);
        var start = 0;
        while (start < cells.Length)
        {
            var length = blockNumbers.RunFrom(start);
            blocks.Add(new(operand, cells, blockNumbers.Of(start), start, length));
            start += length;
        }

        return [.. blocks];
    }
}
