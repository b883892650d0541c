using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// Cells of two words, for operands whose coefficients fit in one. The first is the sum modulo 2^64, and the second is
/// the same sum in floating point. Since that is off by less than 2^62, exactly one integer agrees with both. The
/// two take half of the instructions of a 128-bit product.
/// </summary>
internal sealed class DoubleWordAccumulator(BlockGrid grid) : BlockAccumulator(grid, 2, 1)
{
    private const double WordRange = 18446744073709551616.0;

    /// <summary>
    /// A sum of n products whose magnitudes add up to B has n + 2 roundings on its longest path, so it is off by
    /// less than (n + 2)·B/2^52.
    /// </summary>
    /// <param name="bits">B is below 2^bits.</param>
    /// <param name="products">The most products that meet in one cell.</param>
    public static bool IsExactFor(int bits, long products) => bits + ((Integer)products + 2).Bits - 52 <= 62;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Accumulate(List<Block> blocks, Span<long> words, int lowest, int highest)
    {
        ref var cells = ref MemoryMarshal.Cast<long, Cell>(words)[0];
        for (var i = 0; i < blocks.Count; i += 2)
        {
            Multiply(blocks[i].Cells, blocks[i].Words, blocks[i + 1].Cells, blocks[i + 1].Words, ref cells);
        }
    }

    protected override Integer Take(Span<long> cell)
    {
        var low = cell[0];
        var estimate = BitConverter.Int64BitsToDouble(cell[1]);
        cell[0] = 0;
        cell[1] = 0;
        var wraps = (long)Math.Round((estimate - low) / WordRange);
        if (wraps == 0)
        {
            return low;
        }

        Span<ulong> twosComplement = [unchecked((ulong)low), unchecked((ulong)(wraps + (low >> 63)))];
        return Integer.FromTwosComplement(twosComplement);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Multiply(
        ReadOnlySpan<int> leftCells,
        ReadOnlySpan<long> left,
        ReadOnlySpan<int> rightCells,
        ReadOnlySpan<long> right,
        ref Cell cells
    )
    {
        unchecked
        {
            ref var values = ref MemoryMarshal.GetReference(right);

            // Two rows at once share the loads of the right operand. An odd last row is paired with zero.
            for (var i = 0; i < leftCells.Length; i += 2)
            {
                var isPair = i + 1 < leftCells.Length;
                ref var first = ref Unsafe.Add(ref cells, leftCells[i]);
                ref var second = ref Unsafe.Add(ref cells, leftCells[isPair ? i + 1 : i]);
                var a = new Cell(left[i]);
                var b = new Cell(isPair ? left[i + 1] : 0);
                for (var j = 0; j < rightCells.Length; j++)
                {
                    nuint cell = (uint)rightCells[j];
                    var value = new Cell(Unsafe.Add(ref values, (uint)j));
                    Unsafe.Add(ref first, cell).AddProduct(a, value);
                    Unsafe.Add(ref second, cell).AddProduct(b, value);
                }
            }
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Cell(long value)
    {
        private long low = value;
        private double estimate = value;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddProduct(Cell a, Cell b)
        {
            low = unchecked(low + (a.low * b.low));
            estimate += a.estimate * b.estimate;
        }
    }
}
