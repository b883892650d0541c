using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Series;

/// <summary>
/// Evaluates field elements as series in eps, with some symbols replaced by series. Monomials, kernels and reciprocals
/// of what moves are nodes of one shared graph, so each is expanded once however many elements contain it.
/// </summary>
internal sealed class Composition(Symbol eps, IReadOnlyDictionary<Symbol, PowerSeries<Fraction>> moving)
{
    private readonly Field field = eps.Value.Field;
    private readonly Dictionary<object, PowerSeries<Fraction>> shared = [];

    // Each node, with the number of orders by which it lags behind the moving symbols.
    private readonly List<Node> nodes = [];

    /// <param name="f">The element to evaluate.</param>
    /// <param name="lowest">
    /// An order below which the result is known to vanish, perhaps only by a relation that the field does not hold.
    /// </param>
    public PowerSeries<Fraction> Of(Fraction f, int lowest = 0)
    {
        var terms = Split(f);
        var lag = PowerSeries.Endless;
        var first = PowerSeries.Endless;
        var highest = -1;
        foreach (var (_, series, shift) in terms)
        {
            lag = series.Highest > 0 ? Math.Min(lag, shift) : lag;
            first = Math.Min(first, shift + series.Lowest);
            highest = Math.Max(highest, shift + series.Highest);
        }

        return Track(new(field, k => AddTerms(new(field), terms, k).Total(), Math.Max(lowest, first), highest), lag);
    }

    public SeriesMatrix<Fraction> Of(Matrix<Fraction> matrix, int lowest = 0) =>
        new(field, matrix.Rows, matrix.Columns, (i, j) => Of(matrix[i, j], lowest));

    /// <summary>
    /// Gives any one order of an element, and does not keep it. A series would compute each lower order again after
    /// <see cref="Forget"/>.
    /// </summary>
    public Func<int, Fraction> OrdersOf(Fraction f)
    {
        var terms = Split(f);
        return k => AddTerms(new(field), terms, k).Total();
    }

    /// <summary>Evaluates a series whose coefficients contain the moving symbols.</summary>
    public PowerSeries<Fraction> Of(PowerSeries<Fraction> series)
    {
        var split = new List<List<Term>>();
        Fraction Coefficient(int k)
        {
            var sum = new FractionSum(field);
            for (var j = 0; j <= k; j++)
            {
                if (j == split.Count)
                {
                    split.Add(Split(series[j]));
                }

                AddTerms(sum, split[j], k - j);
            }

            return sum.Total();
        }

        return series.IsEmpty ? series : Track(new(field, Coefficient, series.Lowest), 0);
    }

    public SeriesMatrix<Fraction> Of(SeriesMatrix<Fraction> matrix) => matrix.Map(Of);

    /// <summary>Drops everything that depends on this order of the moving symbols.</summary>
    public void Forget(int order) => nodes.ForEach(node => node.Series.Forget(order + node.Lag));

    private static FractionSum AddTerms(FractionSum sum, List<Term> terms, int k)
    {
        foreach (var (coefficient, series, shift) in terms)
        {
            sum.Add(coefficient, series[k - shift]);
        }

        return sum;
    }

    private bool Moves(int variable) =>
        field.Generators[variable].Symbols.Any(symbol => symbol == eps || moving.ContainsKey(symbol));

    private List<Term> Split(Fraction f)
    {
        var movingPoles = Array.FindAll(f.Denominator, pole => Array.Exists(pole.Factor.Polynomial.Variables, Moves));
        var still = Fraction.FromLowestTerms(field, f.Numerator, f.Divisor, Poles.Quotient(f.Denominator, movingPoles));
        if (movingPoles.Length > 0)
        {
            return
            [
                new(
                    field.One,
                    movingPoles.Aggregate(Of(still), (product, pole) => Multiply(product, Reciprocal(pole))),
                    0
                ),
            ];
        }

        int[] variables = [eps.Index, .. f.Numerator.Variables.Where(v => v != eps.Index && Moves(v))];
        var terms = new List<Term>();
        foreach (var (exponents, coefficient) in f.Numerator.CoefficientsIn(variables))
        {
            var monomial = Polynomial.One;
            for (var i = 1; i < variables.Length; i++)
            {
                monomial = monomial.Shift(variables[i], exponents[i]);
            }

            Fraction Reduce() => LowestTerms.Of(field, coefficient, still.Divisor, still.Denominator);
            var reduced = Fraction.IsWorthPostponing(coefficient.Count)
                ? Fraction.Postpone(field, [], Reduce)
                : Reduce();
            terms.Add(new(reduced, Monomial(monomial), exponents[0]));
        }

        return terms;
    }

    private PowerSeries<Fraction> Monomial(Polynomial monomial) => Shared(monomial, () => NewMonomial(monomial));

    private PowerSeries<Fraction> NewMonomial(Polynomial monomial)
    {
        if (monomial.Variables is not [.., var last])
        {
            return PowerSeries.Constant(field.One);
        }

        // A high power is split in half, so that a Hill exponent of 100 takes a dozen nodes.
        const int HighestPowerByOnes = 8;
        var degree = monomial.Degree(last);
        var taken = degree > HighestPowerByOnes ? degree / 2 : 1;
        var rest = monomial.Shift(last, -taken);
        if (!rest.IsOne)
        {
            return Multiply(Monomial(rest), Monomial(Polynomial.Variable(last, taken)));
        }

        return field.Generators[last] is Kernel kernel ? Expand(kernel) : moving[(Symbol)field.Generators[last]];
    }

    /// <summary>
    /// The inner terms of each convolution are a node of their own, which survives <see cref="Forget"/>.
    /// </summary>
    private PowerSeries<Fraction> Multiply(PowerSeries<Fraction> a, PowerSeries<Fraction> b)
    {
        var inner = Track(new(field, k => Convolution(a, b, k, 1, k - 1, _ => 1)), 1);
        Fraction Coefficient(int k)
        {
            var sum = new FractionSum(field).Add(inner[k]);
            if (!a[0].IsZero)
            {
                sum.Add(a[0], b[k]);
            }

            if (k > 0 && !b[0].IsZero)
            {
                sum.Add(a[k], b[0]);
            }

            return sum.Total();
        }

        return Track(new(field, Coefficient, a.Lowest + b.Lowest, a.Highest + b.Highest), 0);
    }

    private PowerSeries<Fraction> Reciprocal(Pole pole) => Shared(pole, () => NewReciprocal(pole));

    /// <summary>p = F^(−e) obeys F p′ = −e F′ p, so k F₀ p_k = Σ_j (−e j − (k − j)) F_j p_(k−j).</summary>
    private PowerSeries<Fraction> NewReciprocal(Pole pole)
    {
        var f = Shared(pole.Factor, () => Of(field.Of(pole.Factor.Polynomial)));
        var inverse = new Lazy<Fraction>(() => f[0].Reciprocal());
        Fraction Coefficient(int k)
        {
            if (k == 0)
            {
                return inverse.Value.Pow(pole.Order);
            }

            var sum = Convolution(f, Reciprocal(pole), k, 1, k, j => (-pole.Order * j) - (k - j));
            return sum * (inverse.Value * new Rational(1, k));
        }

        return Track(new(field, Coefficient), 0);
    }

    /// <summary>
    /// K(u) obeys K′ = Σ ∂K(u) u′ over its arguments, so k K_k = Σ_j j u_j ∂K_(k−j), and ∂K is in the field.
    /// </summary>
    private PowerSeries<Fraction> Expand(Kernel kernel)
    {
        var arguments = kernel.Arguments.Select(argument => Of(argument)).ToArray();
        var partials = new PowerSeries<Fraction>?[arguments.Length];
        Fraction Coefficient(int k)
        {
            if (k == 0)
            {
                return kernel.Function.Apply(Array.ConvertAll(arguments, u => u[0]));
            }

            var sum = field.Zero;
            foreach (var i in Enumerable.Range(0, arguments.Length).Where(i => arguments[i].Highest > 0))
            {
                partials[i] ??= Of(kernel.Partial(i));
                sum += Convolution(arguments[i], partials[i]!, k, 1, k, j => j);
            }

            return sum * new Rational(1, k);
        }

        return Track(new(field, Coefficient), 0);
    }

    private Fraction Convolution(
        PowerSeries<Fraction> a,
        PowerSeries<Fraction> b,
        int k,
        int first,
        int last,
        Func<int, int> weight
    )
    {
        var sum = new FractionSum(field);
        for (var j = Math.Max(first, k - b.Highest); j <= Math.Min(last, a.Highest); j++)
        {
            sum.Add(a[j], b[k - j], weight(j));
        }

        return sum.Total();
    }

    private PowerSeries<Fraction> Shared(object key, Func<PowerSeries<Fraction>> make)
    {
        if (!shared.TryGetValue(key, out var series))
        {
            series = make();
            shared[key] = series;
        }

        return series;
    }

    private PowerSeries<Fraction> Track(PowerSeries<Fraction> series, int lag)
    {
        nodes.Add(new(series, lag));
        return series;
    }

    /// <summary>Coefficient · eps^Shift · Series.</summary>
    private sealed record Term(Fraction Coefficient, PowerSeries<Fraction> Series, int Shift);

    private sealed record Node(PowerSeries<Fraction> Series, int Lag);
}
