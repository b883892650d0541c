namespace Csp.Symbolic.Algebra;

/// <summary>The narrowest cell that is proven to hold every coefficient of a sum: one word, two words, or residues modulo primes.</summary>
internal sealed class CellFormat
{
    private readonly ResidueSystem? residues;

    private CellFormat(int bytes, ResidueSystem? residues) => (Bytes, this.residues) = (bytes, residues);

    public int Bytes { get; }

    /// <param name="bits">Every partial sum is below 2^bits in magnitude.</param>
    /// <param name="wordOperands">Whether all the operands' coefficients fit in one word.</param>
    public static CellFormat? For(int bits, bool wordOperands) =>
        wordOperands && bits < 128 ? new(bits < 64 ? 8 : 16, null)
        : ResidueSystem.Holding(bits) is { } system ? new(8 * Lanes.Count, system)
        : null;

    public void Prepare(OperandProfile operand) => operand.Residues(residues?.Groups ?? 0);

    public BlockAccumulator CreateAccumulator(BlockGrid grid) =>
        residues is not null ? new ResidueAccumulator(grid, residues)
        : Bytes == 8 ? new WordAccumulator(grid)
        : new DoubleWordAccumulator(grid);
}
