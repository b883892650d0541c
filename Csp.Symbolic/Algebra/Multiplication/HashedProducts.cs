using System.Numerics;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// A sum of products in hash tables, for results too sparse for dense blocks.
/// The first few variables cut a large one into parts whose tables fit in cache.
/// </summary>
internal static class HashedProducts
{
    private const long PairsWorthCutting = 20_000;
    private const long PairsPerBlockPair = 100;
    private const long MostBlockPairs = 10_000_000;

    public static Polynomial Sum(List<ProductTerm> products, int[] degrees)
    {
        var grid = BlockGrid.Sparse(degrees, LeadingVariables(products, degrees.Length));
        var monomials = new Dictionary<Polynomial, ulong[]>(ReferenceEqualityComparer.Instance);
        foreach (var (left, right) in products)
        {
            monomials[left] = left.MonomialsIn(grid.Packing);
            monomials[right] = right.MonomialsIn(grid.Packing);
        }

        void SumBlock(List<Block> blocks, PolynomialBuilder terms)
        {
            var table = new TermTable(grid.Packing, 2 * blocks[1].Length);
            for (var i = 0; i < blocks.Count; i += 2)
            {
                var left = blocks[i];
                var right = blocks[i + 1];
                Multiply(left, monomials[left.Operand], right, monomials[right.Operand], grid.Packing.Words, table);
            }

            table.AppendSorted(terms);
        }

        return new BlockPairing(products, grid).Sum(() => SumBlock);
    }

    private static void Multiply(
        Block left,
        ulong[] leftMonomials,
        Block right,
        ulong[] rightMonomials,
        int words,
        TermTable table
    )
    {
        Span<ulong> monomial = stackalloc ulong[words];
        var coefficients = right.Operand.Coefficients;
        for (var i = left.Start; i < left.Start + left.Length; i++)
        {
            Work.ThrowIfCancelled();
            var factor = new ReadOnlySpan<ulong>(leftMonomials, i * words, words);
            var multiplier = left.Operand.Coefficients[i];
            for (var j = right.Start; j < right.Start + right.Length; j++)
            {
                Packing.Add(factor, new(rightMonomials, j * words, words), monomial);
                table.Add(monomial, multiplier * coefficients[j]);
            }
        }
    }

    /// <summary>The most variables that leave long enough blocks.</summary>
    private static int LeadingVariables(List<ProductTerm> products, int variables)
    {
        var pairs = SumOfProducts.TermPairs(products);
        if (pairs < PairsWorthCutting)
        {
            return 0;
        }

        var blockPairs = new long[variables + 1];
        foreach (var product in products)
        {
            var left = BlockCounts(product.Left, variables);
            var right = BlockCounts(product.Right, variables);
            for (var k = 0; k <= variables; k++)
            {
                blockPairs[k] += left[k] * right[k];
            }
        }

        var affordable = Math.Min(pairs / PairsPerBlockPair, MostBlockPairs);
        return Math.Max(0, Array.FindLastIndex(blockPairs, count => count <= affordable));
    }

    /// <summary>For each k, into how many blocks the first k variables cut a polynomial.</summary>
    private static long[] BlockCounts(Polynomial operand, int variables)
    {
        var counts = new long[variables + 1];
        counts[0] = 1;
        for (var term = 1; term < operand.Count; term++)
        {
            var previous = operand.Monomial(term - 1);
            var monomial = operand.Monomial(term);
            var word = previous.CommonPrefixLength(monomial);
            var sharedBits = (64 * word) + BitOperations.LeadingZeroCount(previous[word] ^ monomial[word]);
            var firstChanged = sharedBits >> operand.Packing.LogBits;
            counts[firstChanged + 1]++;
        }

        for (var k = 1; k <= variables; k++)
        {
            counts[k] += counts[k - 1];
        }

        return counts;
    }
}
