using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Csp.Symbolic.Algebra;

/// <summary>Sums the products that meet in one block, in a dense array. Each thread has its own.</summary>
/// <param name="grid">The numbering of monomials.</param>
/// <param name="wordsPerCell">The width of a cell in one plane.</param>
/// <param name="planes">The number of arrays, one after another, over which each cell is spread.</param>
internal abstract class BlockAccumulator(BlockGrid grid, int wordsPerCell, int planes)
{
    private readonly ulong[] corner = new ulong[grid.Packing.Words];
    private readonly ulong[] monomial = new ulong[grid.Packing.Words];

    protected int PlaneWords { get; } = grid.Cells * wordsPerCell;

    /// <param name="blocks">Factors in pairs: left, right, left, right.</param>
    /// <param name="terms">Where the block's terms are appended.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(List<Block> blocks, PolynomialBuilder terms)
    {
        var lowest = int.MaxValue;
        var highest = 0;
        for (var i = 0; i < blocks.Count; i += 2)
        {
            highest = Math.Max(highest, blocks[i].HighestCell + blocks[i + 1].HighestCell);
            lowest = Math.Min(lowest, blocks[i].LowestCell + blocks[i + 1].LowestCell);
        }

        // The inner loops index without bounds checks, on the strength of this one.
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(highest, grid.Cells);
        var buffer = CellBuffer.Take(PlaneWords * planes);
        var words = buffer.Words;
        Accumulate(blocks, words, lowest, highest);

        grid.WriteCorner(blocks[0].Number + blocks[1].Number, corner);
        for (var cell = LastInUse(words, lowest, highest); cell >= lowest; cell = LastInUse(words, lowest, cell - 1))
        {
            grid.WriteMonomial(corner, cell, monomial);
            terms.Add(monomial, Take(words[(cell * wordsPerCell)..]));
        }

        buffer.Return();
    }

    protected abstract void Accumulate(List<Block> blocks, Span<long> words, int lowest, int highest);

    /// <summary>Reads the cell at the start of these words, and clears it.</summary>
    protected abstract Integer Take(Span<long> cell);

    /// <summary>The last cell of a range that is not all zero, or the one below the range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LastInUse(Span<long> words, int lowest, int highest)
    {
        for (var plane = 0; plane < planes && lowest <= highest; plane++)
        {
            var first = (plane * PlaneWords) + (lowest * wordsPerCell);
            var end = (plane * PlaneWords) + ((highest + 1) * wordsPerCell);
            while (
                end - Lanes.Count >= first && Vector512.LoadUnsafe(in words[end - Lanes.Count]) == Vector512<long>.Zero
            )
            {
                end -= Lanes.Count;
            }

            while (end > first && words[end - 1] == 0)
            {
                end--;
            }

            // Only cells above one that has been found can still matter.
            lowest += (end - first + wordsPerCell - 1) >> BitOperations.Log2((uint)wordsPerCell);
        }

        return lowest - 1;
    }
}
