using Csp.Symbolic.Algebra;
using Csp.Symbolic.Input;
using Csp.Symbolic.Output;

namespace Csp.Symbolic;

public sealed partial class InitialLayer
{
    internal override void Describe(Document document) => LayerSections.Add(document, this);
}

/// <summary>
/// The document of an initial layer, term by term. As in the paper's section 5.2, each term is a function of the slow
/// variables at the start, times powers of the other initial values, of which the fast one is measured from the
/// critical manifold.
/// </summary>
internal sealed class LayerSections
{
    private readonly Document document;
    private readonly InitialLayer result;
    private readonly Field field;
    private readonly Substitution fromManifold;
    private readonly List<Symbol> starts = [];
    private readonly Formula height;
    private readonly Name distance;

    private LayerSections(Document document, InitialLayer result)
    {
        this.document = document;
        this.result = result;
        field = result.DecayRate.Value.Field;
        distance = ModelSections.Distance(document);

        // The model's own symbols take the place of s_0 and c_0, so that terms come in the same order as in
        // other results.
        var z = field.Symbol(result.Model.Fast[0], SymbolRole.Variable);
        var ownSymbols = result.Model.Slow.ToDictionary(
            y => Start(y, 0),
            y => field.Symbol(y, SymbolRole.Variable).Value
        );
        var resting = result.Terms[z.Name][0].FirstOrDefault(term => term.DecayMultiple == 0);
        height = new(new Substitution(field, ownSymbols).Of(resting?.Coefficient.Value ?? field.Zero));
        fromManifold = new(
            field,
            new Dictionary<Symbol, Fraction>(ownSymbols) { [Start(z.Name, 0)] = z.Value + height.Value }
        );
        foreach (var y in result.Model.Slow)
        {
            document.Spellings[y] = Order(y, 0);
        }

        AddStart(z, Notation.Named(distance.Text));
        if (result.FiberConditions is not null)
        {
            AddStartsOfSeries(z.Name);
        }
    }

    public static void Add(Document document, InitialLayer result) => new LayerSections(document, result).Add();

    private static Notation Order(string x, int k) => new($"#1_{k}", $"#1_{{{k}}}", new Name(x));

    private static Notation At(string x, int k, Expression time) => Notation.Of("#1(#2)", Order(x, k), time);

    private static Notation Difference(string x, int k) => new("Delta_#1", @"\Delta #1", At(x, k, new Number(0)));

    private static IEnumerable<Expression> TimeFactors(LayerTerm term, Name t, Name mu)
    {
        if (term.TimePower > 0)
        {
            yield return Notation.Raised(t.Text, term.TimePower);
        }

        if (term.DecayMultiple > 0)
        {
            yield return new Call(
                "exp",
                [new Negation(SyntaxTrees.ProductOf([new Number(term.DecayMultiple), mu, t], null))]
            );
        }
    }

    private Symbol Start(string x, int k) => field.Auxiliary($"{x}_{k}");

    private void AddStart(Symbol symbol, Notation spelling)
    {
        starts.Add(symbol);
        document.Spellings[symbol.Name] = spelling;
    }

    /// <summary>The initial values of the higher orders, and then the differences of the fast variable.</summary>
    private void AddStartsOfSeries(string z)
    {
        for (var k = 1; k <= result.Order; k++)
        {
            foreach (var x in result.Terms.Keys)
            {
                AddStart(Start(x, k), At(x, k, new Number(0)));
            }
        }

        for (var k = 0; k < result.Order; k++)
        {
            AddStart(Start("Delta_" + z, k), Difference(z, k));
        }
    }

    private void Add()
    {
        var model = result.Model;
        var t = new Name(result.Time);
        var mu = new Name(document.Letter("mu", "nu", "rho"));
        var z = model.Fast[0];
        document.Section("Initial layer");
        ModelSections.AddFunctions(document);
        if (result.FiberConditions is not null)
        {
            FiberSections.AddMeaning(document);
        }

        var expansion = new Notation(
            "#1 = #2 + #4*#3 + ...",
            @"#1 = #2 + #4 #3 + \cdots",
            new Name(z),
            At(z, 0, t),
            At(z, 1, t),
            document.Small
        );
        var constants = Prose.List(
            model.Slow.Select(y => Notation.Of("#1 = #2", Order(y, 0), At(y, 0, new Number(0))))
        );
        var start = result.FiberConditions is null ? "fixed initial values" : "initial values that are series too";
        document.Say(
            $"In fast time each variable is expanded like {expansion}, from {start}. "
                + $"With {constants}, the rate of decay and the initial distance from the critical manifold are"
        );
        document.Equate("decay", mu, new(fromManifold.Of(result.DecayRate.Value)));
        List<Term> fromHeight = [Term.Of(At(z, 0, new Number(0)))];
        if (!height.IsZero)
        {
            fromHeight.Add(new(new Formula(-height.Value)));
        }

        document.Add(new Equation("distance", distance, fromHeight));
        for (var k = 0; k <= result.Order; k++)
        {
            document.Section($"Order {k}", 2);
            document.Say(k == 0 ? "The leading terms are" : "Integration gives");
            foreach (var (x, orders) in result.Terms)
            {
                var terms = orders[k].OrderBy(term => term.DecayMultiple).ThenBy(term => term.TimePower);
                document.Add(
                    new Equation(
                        $"layer-{x}-{k}",
                        At(x, k, t),
                        [.. terms.SelectMany(term => Split(term.Coefficient, TimeFactors(term, t, mu)))]
                    )
                );
            }

            if (result.FiberConditions is not null)
            {
                document.Say(
                    k == 0
                        ? "Two nearby solutions lie on one fiber if the differences of their initial values satisfy"
                        : "At this order the two solutions lie on one fiber if"
                );
                foreach (var (y, series) in result.FiberConditions)
                {
                    document.Add(new Equation($"condition-{y}-{k}", Difference(y, k), [.. Split(series[k], [])]));
                }
            }
        }
    }

    /// <summary>
    /// One term for each product of initial values. The rates are polynomials in the fast variable, so no denominator
    /// holds any.
    /// </summary>
    private IEnumerable<Term> Split(Formula coefficient, IEnumerable<Expression> inTime)
    {
        var value = fromManifold.Of(coefficient.Value);
        foreach (var part in value.Numerator.CoefficientsIn([.. starts.Select(start => start.Index)]))
        {
            var powers = starts
                .Zip(part.Exponents)
                .Where(pair => pair.Second > 0)
                .Select(pair => Notation.Raised(pair.First.Name, pair.Second));
            List<Expression> factors = [.. powers, .. inTime];
            var rest = new Formula(LowestTerms.Of(field, part.Coefficient, value.Divisor, value.Denominator));
            yield return new Term(rest, After: factors.Count == 0 ? null : SyntaxTrees.ProductOf(factors, null));
        }
    }
}
