using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Output;

/// <summary>The document of an initial layer, term by term.</summary>
internal static class LayerSections
{
    public static void Add(Document document, InitialLayer result)
    {
        var model = result.Model;
        var (t, mu, z) = (new Name(result.Time), new Name(document.Letter("mu", "nu", "rho")), model.Fast[0]);
        Spell(document, result);

        document.Section("Initial layer");
        var expansion = new Notation("#1 = #2 + #4*#3 + ...", @"#1 = #2 + #4 #3 + \cdots", new Name(z), At(z, 0, t), At(z, 1, t), document.Small);
        var constants = Prose.List(model.Slow.Select(y => Notation.Of("#1 = #2", Order(y, 0), At(y, 0, new Number(0)))));
        var start = result.FiberConditions is null ? "fixed initial values" : "initial values that are series too";
        document.Say($"In fast time each variable is expanded like {expansion}, from {start}. With {constants}, the layer decays at the rate");
        document.Equate("decay", mu, result.DecayRate);
        for (var k = 0; k <= result.Order; k++)
        {
            document.Section($"Order {k}", 2);
            foreach (var (x, orders) in result.Terms)
            {
                document.Add(new Equation($"layer-{x}-{k}", At(x, k, t), [.. orders[k].OrderBy(term => term.DecayMultiple).ThenBy(term => term.TimePower)
                    .Select(term => new Term(term.Coefficient, After: TimeFactor(term, t, mu)))]));
            }

            if (result.FiberConditions is not null)
            {
                document.Say(k == 0 ? "Two nearby solutions lie on one fiber if their initial values differ by" : "The condition for one fiber is");
                foreach (var (y, series) in result.FiberConditions)
                {
                    document.Equate($"condition-{y}-{k}", Difference(y, k), series[k]);
                }
            }
        }
    }

    private static void Spell(Document document, InitialLayer result)
    {
        var (model, field) = (result.Model, result.Model.System.Field);
        void As(string name, Notation notation) => document.Spellings[field.Auxiliary(name).Name] = notation;
        for (var k = 0; k <= (result.FiberConditions is null ? 0 : result.Order); k++)
        {
            foreach (var x in result.Terms.Keys)
            {
                // As in 5.12, a slow variable is constant at leading order and needs no argument.
                As($"{x}_{k}", k == 0 && model.Slow.Contains(x) ? Order(x, 0) : At(x, k, new Number(0)));
            }

            if (k > 0)
            {
                As($"Delta_{model.Fast[0]}_{k - 1}", Difference(model.Fast[0], k - 1));
            }
        }
    }

    private static Notation Order(string x, int k) => new($"#1_{k}", $"{{#1}}_{{{k}}}", new Name(x));

    private static Notation At(string x, int k, Expression time) => Notation.Of("#1(#2)", Order(x, k), time);

    private static Notation Difference(string x, int k) => new("Delta_#1", @"\Delta #1", At(x, k, new Number(0)));

    private static Expression? TimeFactor(LayerTerm term, Name t, Name mu)
    {
        var power = term.TimePower == 0 ? null : Notation.Raised(t.Text, term.TimePower);
        var rate = new Product(term.DecayMultiple == 1 ? [mu, t] : [new Number(term.DecayMultiple), mu, t]);
        var decay = term.DecayMultiple == 0 ? null : new Call("exp", [new Negation(rate)]);
        return power is null || decay is null ? power ?? decay : new Product([power, decay]);
    }
}
