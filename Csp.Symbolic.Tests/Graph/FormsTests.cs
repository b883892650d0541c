using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Tests.Graph;

/// <summary>Holds the compact form against the expanded one, by multiplying it out and subtracting.</summary>
public class FormsTests
{
    private static readonly string[] Standard =
    [
        "s' = eps*(-s + (s + kappa - lambda)*c)\nc' = s - (s + kappa)*c",
        "x' = y - x^3/3 + x\ny' = eps*(a - x)",
        "function f(y, z)\nfunction g(y, z)\ny' = eps*f(y, z)\nz' = g(y, z)",
        "x' = -eps*x*exp(z/(1 + eps*z))\nz' = x*exp(z/(1 + eps*z)) - a*z",
        "let m(V) = 1/(1 + exp(-V))\nlet r = cosh(V)\nV' = a - w*V\neps*w' = r*(m(V) - w)",
        "x' = eps*z^(3/2)\nz' = x^n/(1 + x^n) - z/(1 + eps*z)",
        "S' = -eps*C\nC' = (1 - C)*(S - C) - C\ncritical C = (2 + S - sqrt(S^2 + 4))/2",
        "x' = (x + eps)*z - x*z\nz' = x - z",
        "x' = (z + eps*x)/eps - z/eps\neps*z' = x^2 - z",
        "x' = eps*z\nz' = x - z*(x - z)/(x - z)",
        "x' = eps*(a + d)\na' = x - 2*a + b\nb' = a - 3*b + c\nc' = b - 2*c + x*d\nd' = a - 2*d",
    ];

    private static readonly string[] Graphs =
    [
        "over x\nx' = y - x^3/3 + x\ny' = eps*(a - x)",
        "over y\nx' = 2*(y - x^3 - x) + eps\ny' = x^3 + x - y",
        "x' = x*(y - x^2) + eps\ny' = x^2 - y - eps*x*y",
        "A <-> B; k, 1\nB <-> C; 2, 1\nC -> 0; eps",
        "over u, v\nu' = w - u*v + eps*a\nv' = w - u*v\nw' = u*v - w - eps*w",
    ];

    [TestCaseSource(nameof(Standard))]
    [TestCaseSource(nameof(Graphs))]
    public void TheManifoldAndTheFibersAreTheSame(string text)
    {
        AssertSame(text, model => SlowManifold.Of(model, 2));
        AssertSame(text, model => FastFibers.Of(model, 2));
    }

    [TestCaseSource(nameof(Standard))]
    public void TheIteratesAreTheSame(string text) => AssertSame(text, model => CspIterates.Of(model, 1));

    [Test]
    public void TheIteratesAreTheSameWithEveryChoice(
        [Values] CspVariant variant,
        [Values] bool general,
        [Values] bool lagged
    )
    {
        var options = new CspOptions
        {
            Variant = variant,
            Lagged = lagged,
            Basis = lagged ? "0, 2; 1, -kappa" : null,
        };
        AssertSame(Standard[0], model => CspIterates.Of(model, 2, 2, general, options));
    }

    [Test]
    public void TheLeadingErrorsAreTheSame([Values] CspVariant variant) =>
        AssertSame(Standard[0], model => Verification.Of(model, 2, new() { Variant = variant }));

    [Test]
    public void TheFormsAgreeOnGeneratedModels() =>
        GeneratedModels.Any.ForAll(
            text =>
            {
                AssertSame(text, model => SlowManifold.Of(model, 2));
                AssertSame(text, model => FastFibers.Of(model, 1));
                AssertSame(text, model => CspIterates.Of(model, 1, 1));
            },
            12
        );

    [Test]
    public void ACompactFormulaEqualsItsExpandedFormAndNoOther()
    {
        var expanded = SlowManifold.Of(Model.Parse(Standard[0]), 3).Manifold["c"];
        var compact = SlowManifold.Of(Compact(Standard[0]), 3).Manifold["c"];
        var point = new Dictionary<string, double>
        {
            ["s"] = 0.7,
            ["kappa"] = 1.3,
            ["lambda"] = 0.4,
        };
        Assert.That(compact, Is.EqualTo(expanded));
        Assert.That(compact[3], Is.Not.EqualTo(expanded[2]));
        Assert.That(compact.Evaluate(point, 0.1), Is.EqualTo(expanded.Evaluate(point, 0.1)));
    }

    [Test]
    public void AZeroInDisguiseIsZero()
    {
        var model = Model.Load(Repository.ModelPath("davis-skodje"), new() { Form = FormulaForm.Compact });
        var h = SlowManifold.Of(model, 2).Manifold["y"];
        Assert.That(h.Select(formula => formula.IsZero), Is.EqualTo(new[] { false, true, true }));
    }

    [Test]
    public void TheShorterFormIsExpandedForThePapersModelAndCompactForANeuron()
    {
        static bool IsCompact(string name, int order)
        {
            var model = Model.Load(Repository.ModelPath(name), new() { Form = FormulaForm.Shorter });
            return SlowManifold.Of(model, order).Model.IsCompact;
        }

        Assert.That(
            (IsCompact("mmh", 2), IsCompact("mmh", 40), IsCompact("morris-lecar", 2)),
            Is.EqualTo((false, false, true))
        );
    }

    [Test]
    public void FormulasThatStayShortAreExpandedAtAnyOrder()
    {
        var model = Model.Parse("y' = -eps*z\nz' = y - z", new() { Form = FormulaForm.Shorter });
        using var stop = new CancellationTokenSource();
        bool? isCompact = null;
        void NoteAndStop(Result first)
        {
            isCompact = first.Model.IsCompact;
            stop.Cancel();
        }

        Assert.That(
            () => SlowManifold.Of(model, 1000, new() { Progress = NoteAndStop }, stop.Token),
            Throws.InstanceOf<OperationCanceledException>()
        );
        Assert.That(isCompact, Is.False);
    }

    [Test]
    public void ADerivativeWhoseNameMeansSomethingElseIsRefused(
        [Values(FormulaForm.Expanded, FormulaForm.Compact)] FormulaForm form,
        [Values(
            "function f(a, b, ab)\nz' = f(x, 2*x, x^2) - z",
            "function f(a)\nfunction f_a(a)\nz' = f(x) + f_a(x) - z"
        )]
            string fast
    )
    {
        var model = Model.Parse(fast + "\nx' = eps*z", new() { Form = form });
        Assert.That(SlowManifold.Of(model, 0).Manifold["z"], Has.Count.EqualTo(1));
        Assert.That(
            () => SlowManifold.Of(model, 1),
            Throws.TypeOf<ModelException>().With.Message.Contains("which means another function")
        );

        var renamed = Model.Parse(fast.Replace("function f(a", "function f(u") + "\nx' = eps*z", new() { Form = form });
        Assert.That(SlowManifold.Of(renamed, 1).Manifold["z"][1].ToString(), Does.Contain("f_u("));
    }

    private static Model Compact(string text) => Model.Parse(text, new() { Form = FormulaForm.Compact });

    private static void AssertSame(string text, Func<Model, Result> compute)
    {
        var model = Model.Parse(text, new() { KeepFunctions = false });
        var expanded = OwnFormulas(compute(model));
        var compact = OwnFormulas(compute(Compact(text)));
        Assert.That(compact, Has.Count.EqualTo(expanded.Count).And.Not.Empty);
        Assert.That(compact.Select(formula => formula.Node), Is.All.Not.Null);
        foreach (var (place, (a, b)) in expanded.Zip(compact).Index())
        {
            Fraction difference = model.Own(a) - model.Own(b);
            Assert.That(model.System.Critical.Vanishes(difference), () => $"Formula {place}: {b} is not {a}");
        }
    }

    private static List<Formula> OwnFormulas(Result result) =>
        [.. result.ToDeclaration().OwnQuantities.SelectMany(quantity => quantity.Formulas)];
}
