using static Csp.Symbolic.Tests.Output.Writing;

namespace Csp.Symbolic.Tests.Output;

internal sealed class WordingTests
{
    [TestCase("x' = eps*z\nz' = x - z", "It is nowhere singular. The manifold attracts.")]
    [TestCase("x' = eps*z\nz' = z - x", "The manifold does not attract, so")]
    [TestCase("x' = eps*p\np' = q\nq' = x - p", "a pair of its fast eigenvalues is imaginary")]
    [TestCase("x' = eps*z\nz' = x - a*z", "the expansion fails, where   a = 0 The manifold attracts where   a > 0")]
    [TestCase("assume a > 0\nx' = eps*z\nz' = x - a*z", "The assumptions exclude this. The manifold attracts.")]
    [TestCase("x' = z\neps*z' = x - z", "the slow time tau = eps*t")]
    [TestCase("x' = z\neps^2*z' = x - z", "eps^2*t, where t is the fast time")]
    [TestCase(
        "y' = eps*(1 - x)\nx' = y - x^3/3 + x",
        "given implicitly. On it x = x_0(y), a root of   3*y - x_0^3 + 3*x_0 = 0 The formulas hold on whichever branch"
    )]
    [TestCase("y' = eps*(1 - x)\nx' = y - x^3/3 + x", "h_0 = x_0(y)")]
    [TestCase("y' = eps*(x0 - x)\nx' = y - x^3/3 + x", "h_0 = x_root(y)")]
    [TestCase("function f(x)\nx' = eps*z\nz' = f(x) - z", "The function f(x) is arbitrary.")]
    [TestCase("h' = eps*(f - h*z)\nz' = h - z", "z = H_0 + eps*H_1 + O(eps^2)")]
    [TestCase("S + E <-> C; k1, km1\nC -> P + E; eps*k2", "S' = -k1*S*(E0 - C) + km1*C")]
    [TestCase("S + E <-> C; k1, km1\nC -> P + E; eps*k2", "the other species,   E = E0 - C   P = S0 - S - C")]
    public void TheManifoldSays(string model, string words) =>
        Assert.That(SlowManifold.Of(Model.Parse(model), 1).ToString().Flowed(), Does.Contain(words));

    [Test]
    public void BranchesAreLinesThatAModelAccepts()
    {
        const string Equations = "x' = eps*(1 - z)\nz' = x - z^2 + a*z\n";
        var lines = SlowManifold
            .Of(Model.Parse(Equations), 0)
            .Written(new() { Unicode = true })
            .Split('\n')
            .Where(line => line.StartsWith("  critical", StringComparison.Ordinal))
            .ToList();
        Assert.That(lines, Has.Count.EqualTo(2));
        Assert.That(lines.Select(line => Model.Parse(Equations + line).CriticalEquations), Is.All.Empty);
    }

    [TestCase("1/8", "a = 1 - eps/8 + O(eps^2)")]
    [TestCase("3/8", "a = 1 - 3*eps/8 + O(eps^2)")]
    [TestCase("2", "a = 1 - 2*eps + O(eps^2)")]
    [TestCase("1/(k + 1)", "a = 1 - eps/(k + 1) + O(eps^2)")]
    [TestCase("k/(k + 1)", "a = 1 - eps * k/(k + 1) + O(eps^2)")]
    public void ABareNumeratorJoinsThePowerOfEps(string shift, string series)
    {
        // On this parabola the canard has x = 0 at its equilibrium, which the shift moves.
        var model = Model.Parse($"y' = eps*(a - 1 + eps*{shift} - x)\nx' = y - x^2");
        Assert.That(Canards.Of(model, "a", 1).ToString(), Does.Contain(series));
    }

    [Test]
    public void AnEpsThatOnlyAnOptionBroughtInIsOne()
    {
        const string Equations = "x' = -z\nz' = 100*(x - z)\nvalues x = 1, z = 0";
        const string Remark = "eps = 1 gives the original model";
        var split = Model.Parse(Equations, new ModelOptions { Fast = ["z"] });
        Assert.That(SlowManifold.Of(split, 1).ToString(), Does.Contain(Remark));
        Assert.That(Projection.Of(split, null, null, 1).Eps, Is.EqualTo(1));

        var own = Model.Parse(Equations.Replace("-z", "-eps*z", StringComparison.Ordinal));
        Assert.That(SlowManifold.Of(own, 1).ToString(), Does.Not.Contain(Remark));
        Assert.That(() => Projection.Of(own, null, null, 1), Throws.TypeOf<ModelException>());
    }

    [Test]
    public void SettingsAreStated() =>
        Assert.That(
            SlowManifold.Of(Model.Load(Repository.ModelPath("mmh"), new() { Set = "lambda=1/2" }), 0).ToString(),
            Does.Contain("Below, lambda is replaced by 1/2.")
        );

    [TestCase(false, false, "On K(1), the fast basis")]
    [TestCase(false, true, "On K(0), the fast basis")]
    [TestCase(true, false, "At a general point, the fast basis")]
    public void IteratesSayWhereTheyAreEvaluated(bool general, bool lagged, string words) =>
        Assert.That(
            CspIterates.Of(Bundled("mmh"), 1, general: general, options: new() { Lagged = lagged }).ToString(),
            Does.Contain(words)
        );

    [Test]
    public void AFixedStartHasNoFiberConditions() =>
        Assert.That(
            InitialLayer.Of(Bundled("pendulum"), 1, fixedStart: true).ToString().Flowed(),
            Does.Contain("fixed initial values")
                .And.Contain("omega_0(t) = gamma - sin(theta_0) + u*exp(-mu*t)")
                .And.Not.Contain("fiber")
        );

    [Test]
    public void AFailedClaimIsNamedAndStarred()
    {
        var text = Verification.Of(Bundled("mmh"), 2, new() { Variant = CspVariant.OneStep }).ToString();
        Assert.That(
            text.Flowed(),
            Does.Contain("Theorem 3.2 fails").And.Contain("These claims fail: Theorem 3.2 (q = 1, 2)")
        );
        Assert.That(text, Does.Match(@"Theorem 3\.2 +slope error +>= q \+ 1 +1 +1 \(\*\) +1 \(\*\) +fails"));
    }

    [Test]
    public void AnExactManifoldIsNotCalledSharp() =>
        Assert.That(
            Verification.Of(Bundled("davis-skodje"), 1).ToString().Flowed(),
            Does.Contain("holds, and is not sharp")
        );

    [Test]
    public void AnIncompleteResultSaysSo(
        [Values("manifold", "iterate", "verify", "report")] string kind,
        [Values(OutputFormat.Text, OutputFormat.Latex, OutputFormat.Markdown)] OutputFormat format
    )
    {
        var snapshots = new List<Result>();
        Compute(kind, Bundled("lindemann"), new() { Progress = snapshots.Add });
        Assert.That(snapshots[1].ToString(format), Does.Contain("incomplete"));
        Assert.That(snapshots[^1].ToString(format), Does.Not.Contain("incomplete"));
    }

    [Test]
    public void WhatVanishesHasNoSignInFront() =>
        Assert.That(
            SlowManifold
                .Of(Model.Parse("w' = eps*v\nv' = i - a*(1 + tanh((v + 1.2)/18))*(v - b) - k*w*v"), 0)
                .ToString(),
            Does.Contain(" = 0\n").And.Not.Match(@"\n  -\(.*\) = 0\n")
        );
}
