namespace Csp.Symbolic.Algebra;

/// <summary>One product in a sum.</summary>
internal sealed record ProductTerm(Polynomial Left, Polynomial Right);

/// <summary>
/// Σ aᵢ bᵢ, the operation that series arithmetic spends its time in. This file only chooses a method; all give
/// the same polynomial.
/// </summary>
/// <remarks>
/// With P pairs of terms to multiply, and S streams (the terms of the shorter operands): merging costs P log S and
/// needs no preparation and no sort; dense blocks cost about a nanosecond a pair, after a pass over the operands and
/// the cells; evaluation takes fewer products than there are pairs, but only on two axes, in residues and with operands
/// that recur; hashing costs some ten nanoseconds a pair and a sort at the end, however sparse the result.
/// </remarks>
internal static class SumOfProducts
{
    // What setting up one product of polynomials costs, in products of terms.
    private const int CostOfPair = 32;
    private const int FewStreams = 4;
    private const int FewPairs = 64;
    private const int PairsWorthPlanning = 2000;
    private const int WordsCountedAsTerm = 8;

    public static Polynomial Of(IReadOnlyList<ProductTerm> products)
    {
        Work.ThrowIfCancelled();
        var shortFirst = new List<ProductTerm>(products.Count);
        var pairs = 0L;
        var streams = 0L;
        foreach (var product in products)
        {
            if (!product.Left.IsZero && !product.Right.IsZero)
            {
                shortFirst.Add(product.Left.Count <= product.Right.Count ? product : new(product.Right, product.Left));
                pairs += (long)product.Left.Count * product.Right.Count;
                streams += shortFirst[^1].Left.Count;
                Work.Charge(CostOfPair + (Weight(product.Left) * Weight(product.Right)));
            }
        }

        switch (shortFirst)
        {
            case []:
                return Polynomial.Zero;
            case [{ Left.IsConstant: true } only]:
                return only.Right.Scale(only.Left.LeadingCoefficient);
            case [{ Right.IsConstant: true } only]:
                return only.Left.Scale(only.Right.LeadingCoefficient);
        }

        var degrees = DegreeBounds(shortFirst);
        if (streams <= FewStreams || pairs <= FewPairs)
        {
            return MergedProducts.Sum(shortFirst, degrees);
        }

        var plan = pairs >= PairsWorthPlanning ? DenseProducts.Plan(shortFirst, degrees) : null;
        if (plan?.Evaluated is { Pays: true } evaluated)
        {
            return evaluated.Sum();
        }

        return plan is { Pays: true } ? plan.Sum() : HashedProducts.Sum(shortFirst, degrees);
    }

    /// <summary>Its terms, counting long coefficients as several.</summary>
    private static long Weight(Polynomial operand) =>
        operand.Count * (1L + (operand.Coefficients[operand.Count / 2].WordCount / WordsCountedAsTerm));

    public static long TermPairs(List<ProductTerm> products) =>
        products.Sum(product => (long)product.Left.Count * product.Right.Count);

    public static int[] DegreeBounds(List<ProductTerm> products)
    {
        var variables = 0;
        foreach (var (left, right) in products)
        {
            variables = Math.Max(variables, Math.Max(left.Degrees.Length, right.Degrees.Length));
        }

        var bounds = new int[variables];
        foreach (var (left, right) in products)
        {
            for (var v = 0; v < variables; v++)
            {
                bounds[v] = Math.Max(bounds[v], left.Degree(v) + right.Degree(v));
            }
        }

        return bounds;
    }
}
