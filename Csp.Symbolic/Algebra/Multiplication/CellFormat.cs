namespace Csp.Symbolic.Algebra;

/// <summary>
/// The narrowest cell that is proven to hold every coefficient of a sum: one word, two words, or
/// residues modulo primes.
/// </summary>
internal sealed class CellFormat
{
    private CellFormat(int bytes, ResidueSystem? residues)
    {
        Bytes = bytes;
        Residues = residues;
    }

    public int Bytes { get; }

    public ResidueSystem? Residues { get; }

    /// <param name="bits">Every partial sum is below 2^bits in magnitude.</param>
    /// <param name="wordOperands">Whether all the operands' coefficients fit in one word.</param>
    /// <param name="products">The most products that meet in one cell.</param>
    public static CellFormat? For(int bits, bool wordOperands, long products)
    {
        if (wordOperands && DoubleWordAccumulator.IsExactFor(bits, products))
        {
            return new(bits < 64 ? sizeof(long) : 2 * sizeof(long), null);
        }

        return ResidueSystem.Holding(bits) is { } system ? new(sizeof(long) * Lanes.Count, system) : null;
    }

    public BlockAccumulator CreateAccumulator(BlockGrid grid)
    {
        if (Residues is not null)
        {
            return new ResidueAccumulator(grid, Residues);
        }

        return Bytes == sizeof(long) ? new WordAccumulator(grid) : new DoubleWordAccumulator(grid);
    }
}
