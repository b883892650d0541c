using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// The vector operations that have faster forms on x86 than the portable ones. All forms give the same lanes.
/// </summary>
internal static class Lanes
{
    public const int Count = 8;

    /// <summary>
    /// The lane-wise product of values that fit in 32 signed bits. Never pass a broadcast scalar; use Scale for that.
    /// .NET 10 folds such a broadcast into the AVX-512 instruction with the wrong element size, and the product
    /// comes out wrong.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> Multiply(Vector512<long> a, Vector512<long> b)
    {
        if (Avx512F.IsSupported)
        {
            return Avx512F.Multiply(a.AsInt32(), b.AsInt32());
        }

        if (Avx2.IsSupported)
        {
            return Vector512.Create(
                Avx2.Multiply(a.GetLower().AsInt32(), b.GetLower().AsInt32()),
                Avx2.Multiply(a.GetUpper().AsInt32(), b.GetUpper().AsInt32())
            );
        }

        return a * b;
    }

    /// <summary>Each lane times a factor. All must fit in 32 signed bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> Scale(Vector512<long> a, long factor)
    {
        if (Avx512F.IsSupported || !Avx2.IsSupported)
        {
            return a * factor;
        }

        var b = Vector256.Create(factor).AsInt32();
        return Vector512.Create(Avx2.Multiply(a.GetLower().AsInt32(), b), Avx2.Multiply(a.GetUpper().AsInt32(), b));
    }

    /// <summary>Loads eight consecutive values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> Load(ref readonly int first)
    {
        var narrow = Vector256.LoadUnsafe(in first);
        return Avx512F.IsSupported
            ? Avx512F.ConvertToVector512Int64(narrow)
            : Vector512.Create(Vector256.WidenLower(narrow), Vector256.WidenUpper(narrow));
    }
}
