namespace Csp.Symbolic.Tests.Models;

[TestFixture(Route.Expanded)]
[TestFixture(Route.Compact)]
[TestFixture(Route.TooLarge)]
public class SmoothnessTests(Route route)
{
    // In the first cases z = eps exactly, so the flow is the slow rate at z = eps.
    [TestCase("sqrt(z)", "eps - z", 0)]
    [TestCase("z^(3/2)", "eps - z", 1)]
    [TestCase("z^1.2345", "eps - z", 1)]
    [TestCase("z*log(z)", "eps - z", 0)]
    [TestCase("eps/z", "eps - z", 0)]
    [TestCase("asin(1 - z)", "eps - z", 0)]
    [TestCase("x/(1 - exp(-eps*x - z))", "eps - z", 0)]
    [TestCase("sqrt(z) + exp(z) + sin(x) + cos(2*x) + exp(-x^2)", "eps - z", 0)]
    [TestCase("(z - x)^(3/2)", "x - z + eps*x^2", 1)]
    [TestCase("z^(1/3)", "eps^3 - z", 1)]
    [TestCase("sqrt(z^3 + z - x)", "x - z - z^3 + eps", 0)]
    [TestCase("1", "eps - z + eps*sqrt(z)", 1)]
    public void AnOrderWhoseRemainderWouldBeFalseIsRefused(string slow, string fast, int order)
    {
        var model = route.Parse($"x' = eps*({slow})\nz' = {fast}");

        Assert.That(
            () => SlowManifold.Of(model, order),
            Throws.TypeOf<ModelException>().With.Message.Contains("not smooth")
        );
        Assert.That(() => FastFibers.Of(model, order), Throws.TypeOf<ModelException>());
    }

    [TestCase("2 + z^(3/2)", "eps - z", "2")]
    [TestCase("2 + (z - eps*x)^(5/2) + z", "eps - z", "2", "1")]
    [TestCase("z", "eps - z + eps*sqrt(z)", "0")]
    [TestCase("acos(-1)*z + asin(1)", "eps - z", "asin(1)", "acos(-1)", "0")]
    [TestCase("acosh(1) + z*asin(-1)", "eps - z", "acosh(1)", "asin(-1)", "0")]
    [TestCase("sqrt(1 + z)", "eps - z", "1", "1/2", "-1/8")]
    public void TheOrdersBeforeThatAreGiven(string slow, string fast, params string[] flow)
    {
        var model = route.Parse($"x' = eps*({slow})\nz' = {fast}");

        model.AssertAre(SlowManifold.Of(model, flow.Length - 1).Flow["x"], flow);
    }

    [TestCase("-2*z - abs(z) - eps", "at order 1.")]
    [TestCase("-2*z - max(z, 0) - eps^2", "at order 2.")]
    [TestCase("-2*z - abs(z) + eps*x", "at order 1 where x/3 < 0.")]
    [TestCase("-2*z - abs(z) + eps", "")]
    [TestCase("-2*z - abs(z)", "")]
    [TestCase("-2*z - eps", "")]
    public void AResultThatBreaksAnAssumptionThatWasUsedSaysSo(string fast, string where)
    {
        var model = route.Parse($"x' = eps\nz' = {fast}\nassume z >= 0");
        var expected =
            where == "" ? Array.Empty<string>() : [$"The slow manifold breaks the assumption z >= 0 {where}"];
        static IEnumerable<string> Said(Result result) =>
            result.AllWarnings.Select(warning => warning.Split(" The equations")[0]);

        Assert.That(Said(SlowManifold.Of(model, 2)), Is.EqualTo(expected));
        Assert.That(Said(FastFibers.Of(model, 2)), Is.EqualTo(expected));
        Assert.That(Said(Verification.Of(model, 2)), Is.EqualTo(expected));
    }
}
