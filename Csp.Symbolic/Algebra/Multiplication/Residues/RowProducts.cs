using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// The inner loop of products in residues, for operands without gaps. Up to four terms on the left meet in each cell.
/// A window of the right operand slides in registers, and each cell is written once.
/// </summary>
internal static class RowProducts
{
    private const int MostRows = 4;

    private const int Width = Lanes.Count;

    private interface ILanes<TVector>
    {
        static abstract TVector Load(ref readonly int first);

        /// <summary>sum + a·b.</summary>
        static abstract TVector AddProduct(TVector sum, TVector a, TVector b);
    }

    /// <param name="left">The residues of the first term on the left.</param>
    /// <param name="rows">The number of terms on the left.</param>
    /// <param name="right">The residues of the first term on the right.</param>
    /// <param name="length">The number of terms on the right.</param>
    /// <param name="cell">The cell of their product. The other products go to the cells below it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ref int left, int rows, ref int right, int length, ref Vector512<long> cell)
    {
        for (var row = 0; row < rows; row += MostRows)
        {
            ref var top = ref Unsafe.As<Vector512<long>, long>(ref Unsafe.Subtract(ref cell, row));
            AddFew(ref Unsafe.Add(ref left, row * Width), Math.Min(MostRows, rows - row), ref right, length, ref top);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFew(ref int left, int rows, ref int right, int length, ref long cell)
    {
        if (Avx512F.IsSupported || !Avx2.IsSupported)
        {
            Add<Vector512<long>, AllLanes>(ref left, rows, ref right, length, ref cell);
            return;
        }

        // The registers of AVX2 hold the window for only half of the lanes.
        for (var lane = 0; lane < Width; lane += Width / 2)
        {
            Add<Vector256<long>, HalfOfLanes>(
                ref Unsafe.Add(ref left, lane),
                rows,
                ref Unsafe.Add(ref right, lane),
                length,
                ref Unsafe.Add(ref cell, lane)
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Add<TVector, TLanes>(ref int left, int rows, ref int right, int length, ref long cell)
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        unchecked
        {
            var a0 = TLanes.Load(in left);
            var a1 = rows > 1 ? TLanes.Load(in Unsafe.Add(ref left, Width)) : default;
            var a2 = rows > 2 ? TLanes.Load(in Unsafe.Add(ref left, 2 * Width)) : default;
            var a3 = rows > 3 ? TLanes.Load(in Unsafe.Add(ref left, 3 * Width)) : default;
            TVector b1 = default;
            TVector b2 = default;
            TVector b3 = default;
            var end = (nint)length * Width;
            for (nint place = 0; place < end; place += Width)
            {
                var b0 = TLanes.Load(in Unsafe.Add(ref right, place));
                ref var target = ref Below<TVector>(ref cell, place);
                var sum = TLanes.AddProduct(target, a3, b3);
                sum = TLanes.AddProduct(sum, a2, b2);
                sum = TLanes.AddProduct(sum, a1, b1);
                target = TLanes.AddProduct(sum, a0, b0);
                b3 = b2;
                b2 = b1;
                b1 = b0;
            }

            // The window slides off the end, past one cell for each further row.
            for (var row = 1; row < rows; row++)
            {
                ref var target = ref Below<TVector>(ref cell, end + ((row - 1) * Width));
                var sum = TLanes.AddProduct(target, a3, b3);
                sum = TLanes.AddProduct(sum, a2, b2);
                target = TLanes.AddProduct(sum, a1, b1);
                b3 = b2;
                b2 = b1;
                b1 = default;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref TVector Below<TVector>(ref long cell, nint words) =>
        ref Unsafe.As<long, TVector>(ref Unsafe.Subtract(ref cell, words));

    private readonly struct AllLanes : ILanes<Vector512<long>>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<long> Load(ref readonly int first) => Lanes.Load(in first);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<long> AddProduct(Vector512<long> sum, Vector512<long> a, Vector512<long> b) =>
            sum + Lanes.Multiply(a, b);
    }

    private readonly struct HalfOfLanes : ILanes<Vector256<long>>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<long> Load(ref readonly int first) =>
            Avx2.ConvertToVector256Int64(Vector128.LoadUnsafe(in first));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<long> AddProduct(Vector256<long> sum, Vector256<long> a, Vector256<long> b) =>
            sum + Avx2.Multiply(a.AsInt32(), b.AsInt32());
    }
}
