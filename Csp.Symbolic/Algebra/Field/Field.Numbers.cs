namespace Csp.Symbolic.Algebra;

/// <content>The field as a kind of number, in which everything is multiplied out to lowest terms.</content>
internal sealed partial class Field : INumbers<Fraction>
{
    public bool IsZero(Fraction value) => value.IsZero;

    public bool IsKnownToBeZero(Fraction value) => value.IsKnownToBeZero;

    public Fraction Sum(ReadOnlySpan<Summand<Fraction>> terms)
    {
        var sum = new FractionSum(this);
        foreach (var (left, right, multiple) in terms)
        {
            sum.Add(left, right, multiple);
        }

        return sum.Total();
    }

    public Fraction Product(ReadOnlySpan<Fraction> bases, ReadOnlySpan<int> exponents)
    {
        var product = One;
        for (var i = 0; i < bases.Length; i++)
        {
            product *= bases[i].Pow(exponents[i]);
        }

        return product;
    }

    public Fraction Apply(KernelFunction function, IReadOnlyList<Fraction> arguments) => function.Apply(arguments);

    public ISolver<Fraction> Factor(Matrix<Fraction> matrix) => new InverseSolver<Fraction>(matrix.Inverse());

    public Fraction Add(Fraction a, Fraction b) => a + b;

    public Fraction Subtract(Fraction a, Fraction b) => a - b;

    public Fraction Negate(Fraction a) => -a;

    public Fraction Multiply(Fraction a, Fraction b) => a * b;
}
