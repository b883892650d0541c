using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// Cells of residues, with a plane for each group of primes. One vector multiplication handles a pair of
/// terms modulo eight.
/// </summary>
internal sealed class ResidueAccumulator(BlockGrid grid, ResidueSystem system)
    : BlockAccumulator(grid, Lanes.Count, system.Groups)
{
    private const int Width = Lanes.Count;

    private readonly long[] residues = new long[(system.Groups * Width) + 1];
    private readonly ulong[] scratch = new ulong[system.Words];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Accumulate(List<Block> blocks, Span<long> words, int lowest, int highest)
    {
        for (var group = 0; group < system.Groups; group++)
        {
            Work.ThrowIfCancelled();
            var cells = MemoryMarshal.Cast<long, Vector512<long>>(words.Slice(group * PlaneWords, PlaneWords));
            var primes = PrimeGroup.At(group);
            var room = PrimeGroup.ProductsPerFold;
            for (var i = 0; i < blocks.Count; i += 2)
            {
                var left = blocks[i];
                var right = blocks[i + 1];
                var leftResidues = left.Operand.Profile.Residues(system.Groups)[group];
                ref var rightResidues = ref right.Operand.Profile.Residues(system.Groups)[group][right.Start * Width];

                // Each term on the left adds at most one product to any cell.
                var done = 0;
                while (done < left.Length)
                {
                    var rows = Math.Min(room, left.Length - done);
                    if (left.IsGapless && right.IsGapless)
                    {
                        ref var top = ref cells[left.HighestCell - done + right.HighestCell];
                        RowProducts.Add(
                            ref leftResidues[(left.Start + done) * Width],
                            rows,
                            ref rightResidues,
                            right.Length,
                            ref top
                        );
                    }
                    else
                    {
                        for (var row = done; row < done + rows; row++)
                        {
                            MultiplyRow(
                                ref leftResidues[(left.Start + row) * Width],
                                ref rightResidues,
                                right.Cells,
                                ref cells[left.Cells[row]]
                            );
                        }
                    }

                    done += rows;
                    room -= rows;
                    if (room == 0)
                    {
                        room = PrimeGroup.ProductsPerFold;
                        primes.Fold(cells[lowest..(highest + 1)]);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Integer Take(Span<long> cell)
    {
        for (var group = 0; group < system.Groups; group++)
        {
            Vector512.LoadUnsafe(in cell[group * PlaneWords]).StoreUnsafe(ref residues[group * Width]);
            Vector512<long>.Zero.StoreUnsafe(ref cell[group * PlaneWords]);
        }

        return system.Recover(residues, scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplyRow(ref int left, ref int right, ReadOnlySpan<int> rightCells, ref Vector512<long> row)
    {
        var a = Lanes.Load(in left);
        for (var j = 0; j < rightCells.Length; j++)
        {
            var b = Lanes.Load(in Unsafe.Add(ref right, unchecked((uint)(j * Width))));
            Unsafe.Add(ref row, unchecked((uint)rightCells[j])) += Lanes.Multiply(a, b);
        }
    }
}
