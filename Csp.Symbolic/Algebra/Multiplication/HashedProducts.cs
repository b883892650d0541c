namespace Csp.Symbolic.Algebra;

/// <summary>A sum of products in a hash table, for results too sparse for dense blocks.</summary>
internal static class HashedProducts
{
    public static Polynomial Sum(List<ProductTerm> products, int[] degrees)
    {
        var packing = Packing.For(degrees);
        var words = packing.Words;
        var table = new TermTable(packing, 2 * products.Max(product => product.Right.Count));
        var monomial = new ulong[words];
        foreach (var (left, right) in products)
        {
            var (leftMonomials, rightMonomials) = (left.MonomialsIn(packing), right.MonomialsIn(packing));
            var hashes = new ulong[right.Count];
            for (var j = 0; j < hashes.Length; j++)
            {
                hashes[j] = TermTable.Hash(rightMonomials.AsSpan(j * words, words));
            }

            var coefficients = right.Coefficients;
            for (var i = 0; i < left.Count; i++)
            {
                Work.ThrowIfCancelled();
                var factor = leftMonomials.AsSpan(i * words, words);
                var (hash, multiplier) = (TermTable.Hash(factor), left.Coefficients[i]);
                for (var j = 0; j < hashes.Length; j++)
                {
                    Packing.Add(factor, rightMonomials.AsSpan(j * words), monomial);
                    table.Add(monomial, unchecked(hash + hashes[j]), multiplier * coefficients[j]);
                }
            }
        }

        return table.Build();
    }
}
