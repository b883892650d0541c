using System.Runtime.Intrinsics;

namespace Csp.Symbolic.Algebra;

/// <summary>Finds the degree in every variable at once, as a field-wise maximum of packed monomials.</summary>
internal static class DegreeScan
{
    public static int[] Of(Packing packing, ulong[] monomials)
    {
        var highest = new ulong[packing.Words];
        for (var w = 0; w < highest.Length; w++)
        {
            var most = Vector128<ulong>.Zero;
            for (var i = w; i < monomials.Length; i += highest.Length)
            {
                var word = Vector128.CreateScalar(monomials[i]);
                most = packing.LogBits switch
                {
                    3 => Vector128.Max(most.AsByte(), word.AsByte()).AsUInt64(),
                    4 => Vector128.Max(most.AsUInt16(), word.AsUInt16()).AsUInt64(),
                    _ => Vector128.Max(most.AsUInt32(), word.AsUInt32()).AsUInt64(),
                };
            }

            highest[w] = most.ToScalar();
        }

        var variables = packing.Capacity;
        while (variables > 0 && packing.Get(highest, variables - 1) == 0)
        {
            variables--;
        }

        var degrees = new int[variables];
        for (var v = 0; v < variables; v++)
        {
            degrees[v] = packing.Get(highest, v);
        }

        return degrees;
    }
}
