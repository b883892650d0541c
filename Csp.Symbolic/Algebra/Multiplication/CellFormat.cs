namespace Csp.Symbolic.Algebra;

/// <summary>The narrowest cell that is proven to hold every coefficient of a sum: one word, two words, or residues modulo primes.</summary>
internal sealed class CellFormat
{
    private CellFormat(int bytes, ResidueSystem? residues) => (Bytes, Residues) = (bytes, residues);

    public int Bytes { get; }

    public ResidueSystem? Residues { get; }

    /// <param name="bits">Every partial sum is below 2^bits in magnitude.</param>
    /// <param name="wordOperands">Whether all the operands' coefficients fit in one word.</param>
    public static CellFormat? For(int bits, bool wordOperands) =>
        wordOperands && bits < 128 ? new(bits < 64 ? 8 : 16, null)
        : ResidueSystem.Holding(bits) is { } system ? new(8 * Lanes.Count, system)
        : null;

    public BlockAccumulator CreateAccumulator(BlockGrid grid) =>
        Residues is not null ? new ResidueAccumulator(grid, Residues)
        : Bytes == 8 ? new WordAccumulator(grid)
        : new DoubleWordAccumulator(grid);
}
