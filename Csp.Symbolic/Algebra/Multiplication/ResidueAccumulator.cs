using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Csp.Symbolic.Algebra;

/// <summary>Cells of residues: one vector multiplication handles a pair of terms modulo eight primes.</summary>
internal sealed class ResidueAccumulator : BlockAccumulator
{
    private const int Width = PrimeGroup.Lanes;

    private readonly ResidueSystem system;
    private readonly long[][] cellsByGroup;
    private readonly long[] residues;
    private readonly byte[] bytes;

    public ResidueAccumulator(BlockGrid grid, ResidueSystem system)
        : base(grid)
    {
        (this.system, residues, bytes) = (system, new long[(system.Groups * Width) + 1], new byte[system.Limbs * PrimeGroup.LimbBytes]);
        cellsByGroup = new long[system.Groups][];
        for (var group = 0; group < system.Groups; group++)
        {
            cellsByGroup[group] = new long[grid.Cells * Width];
        }
    }

    protected override void Accumulate(List<Block> blocks, int lowest, int highest)
    {
        for (var group = 0; group < system.Groups; group++)
        {
            Work.ThrowIfCancelled();
            var cells = MemoryMarshal.Cast<long, Vector512<long>>(cellsByGroup[group].AsSpan());
            var (primes, room) = (PrimeGroup.At(group), PrimeGroup.ProductsPerFold);
            for (var i = 0; i < blocks.Count; i += 2)
            {
                var (left, right) = (blocks[i], blocks[i + 1]);
                var (leftResidues, rightResidues) = (left.Operand.Residues(system.Groups)[group], right.Operand.Residues(system.Groups)[group]);

                // Each term on the left adds at most one product to any cell.
                for (int done = 0, rows; done < left.Length; done += rows)
                {
                    rows = Math.Min(room, left.Length - done);
                    Multiply(left.Cells.Slice(done, rows), ref leftResidues[(left.Start + done) * Width], right.Cells, ref rightResidues[right.Start * Width], ref cells[0]);
                    if ((room -= rows) == 0)
                    {
                        room = PrimeGroup.ProductsPerFold;
                        foreach (ref var cell in cells[lowest..(highest + 1)])
                        {
                            cell = primes.Fold(cell);
                        }
                    }
                }
            }
        }
    }

    protected override int LastInUse(int lowest, int highest)
    {
        var last = lowest - 1;
        foreach (var cells in cellsByGroup)
        {
            last = LastNonZero(cells, Width, last + 1, highest);
        }

        return last;
    }

    protected override Integer Take(int cell)
    {
        for (var group = 0; group < cellsByGroup.Length; group++)
        {
            var lanes = cellsByGroup[group].AsSpan(cell * Width, Width);
            lanes.CopyTo(residues.AsSpan(group * Width));
            lanes.Clear();
        }

        return system.Recover(residues, bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(ReadOnlySpan<int> leftCells, ref int left, ReadOnlySpan<int> rightCells, ref int right, ref Vector512<long> cells)
    {
        unchecked
        {
            for (var i = 0; i < leftCells.Length; i++)
            {
                ref var row = ref Unsafe.Add(ref cells, leftCells[i]);
                var a = Lanes.Load(in Unsafe.Add(ref left, i * Width));
                for (var j = 0; j < rightCells.Length; j++)
                {
                    Unsafe.Add(ref row, (uint)rightCells[j]) += Lanes.Multiply(a, Lanes.Load(in Unsafe.Add(ref right, (uint)(j * Width))));
                }
            }
        }
    }
}
