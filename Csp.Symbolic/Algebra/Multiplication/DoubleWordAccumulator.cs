using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Csp.Symbolic.Algebra;

/// <summary>Cells of two words, low then high, for operands whose coefficients fit in one.</summary>
internal sealed class DoubleWordAccumulator(BlockGrid grid) : BlockAccumulator(grid)
{
    private readonly long[] cells = new long[2 * grid.Cells];

    protected override void Accumulate(List<Block> blocks, int lowest, int highest)
    {
        for (var i = 0; i < blocks.Count; i += 2)
        {
            var (left, right) = (blocks[i], blocks[i + 1]);
            Multiply(left.Cells, left.Operand.Words.AsSpan(left.Start), right.Cells, right.Operand.Words.AsSpan(right.Start), ref cells[0]);
        }
    }

    protected override int LastInUse(int lowest, int highest) => LastNonZero(cells, 2, lowest, highest);

    protected override Integer Take(int cell)
    {
        var value = Integer.FromWords(cells[(2 * cell) + 1], unchecked((ulong)cells[2 * cell]));
        cells[2 * cell] = cells[(2 * cell) + 1] = 0;
        return value;
    }

    private static void Multiply(ReadOnlySpan<int> leftCells, ReadOnlySpan<long> left, ReadOnlySpan<int> rightCells, ReadOnlySpan<long> right, ref long cells)
    {
        unchecked
        {
            ref var values = ref MemoryMarshal.GetReference(right);
            for (var i = 0; i < leftCells.Length; i++)
            {
                ref var row = ref Unsafe.Add(ref cells, 2 * leftCells[i]);
                var a = left[i];
                for (var j = 0; j < rightCells.Length; j++)
                {
                    ref var cell = ref Unsafe.Add(ref row, 2 * (nuint)(uint)rightCells[j]);
                    var high = Math.BigMul(a, Unsafe.Add(ref values, (uint)j), out long low);
                    var sum = cell + low;
                    cell = sum;
                    Unsafe.Add(ref cell, 1) += high + ((ulong)sum < (ulong)low ? 1 : 0);
                }
            }
        }
    }
}
