using System.Text.RegularExpressions;
using static Csp.Symbolic.Tests.Output.Writing;

namespace Csp.Symbolic.Tests.Output;

internal sealed class LatexTests
{
    [TestCase("kappa*lambda*x/(x + kappa)^4", @"\frac{\kappa \lambda x}{(x + \kappa)^4}")]
    [TestCase("-2*x^10/3", @"-\frac{2 x^{10}}{3}")]
    [TestCase("k1*k_on*K_M*k12*tau_m*alpha2", @"k_1 k_{\mathrm{on}} K_M k_{12} \tau_m \alpha_2")]
    [TestCase("Vmax*x", @"\mathrm{Vmax} \, x")]
    [TestCase("k1*k_1", @"k_1 \, \mathrm{k\_1}")]
    [TestCase("exp(-2*x)", "e^{-2 x}")]
    [TestCase("e*exp(x)", @"e \exp(x)")]
    [TestCase("exp(1/x)", @"\exp\left( \frac{1}{x} \right)")]
    [TestCase("sin(x)^2*atan(x)", @"\sin^2(x) \arctan(x)")]
    [TestCase("sqrt(1 + x)", @"\sqrt{x + 1}")]
    [TestCase("x^(1/3)", "x^{1/3}")]
    [TestCase("3*2^x", @"3 \cdot 2^x")]
    [TestCase("pi*x", @"\pi x")]
    public void AFormulaIsTypeset(string formula, string expected) =>
        Assert.That(
            SlowManifold.Of(Model.Parse($"x' = eps*z\nz' = {formula} - z"), 0).Manifold["z"][0].ToLatex(),
            Is.EqualTo(expected)
        );

    [TestCase("k^+", "(k^+)^2")]
    [TestCase("k_{+1}", "k_{+1}^2")]
    [TestCase("a+b", "(a+b)^2")]
    [TestCase("k'", "(k')^2")]
    public void ALatexLineKeepsItsMeaningUnderAPower(string tex, string expected)
    {
        var model = Model.Parse($"latex k = {tex}\nx' = eps*z\nz' = k^2 - z");
        Assert.That(model.ParseFormula("k^2").ToLatex(model), Is.EqualTo(expected));
    }

    [TestCase("f_x(x)", "f'(x)")]
    [TestCase("f_xxxx(x)^2", "f^{(4)}(x)^2")]
    [TestCase("g_xz(x, z)^2", "g_{x z}^2")]
    [TestCase("g_z(z, x)", "g_{z}(z, x)")]
    public void DerivativesOfArbitraryFunctionsAreTypeset(string formula, string expected)
    {
        var model = Model.Parse("function f(x)\nfunction g(x, z)\nx' = eps*g(x, z)\nz' = f(x) - z");
        Assert.That(model.ParseFormula(formula).ToLatex(model), Is.EqualTo(expected));
    }

    [Test]
    public void APartHasNoPreambleAndNoLabelsUnlessAsked()
    {
        var result = SlowManifold.Of(Bundled("mmh"), 2);
        Assert.That(result.Written(Latex), Does.Not.Contain(@"\documentclass").And.Not.Contain(@"\label"));
        Assert.That(result.Written(Latex with { Label = "eq:mmh" }), Does.Contain(@"\label{eq:mmh:h-c-2}"));
        Assert.That(
            Regex
                .Matches(result.Written(Latex with { Standalone = true }), @"\\usepackage.*")
                .Select(match => match.Value),
            Is.EqualTo(new[] { @"\usepackage{amsmath}" })
        );
    }

    [TestCase("80", null)]
    [TestCase("1cm", null)]
    [TestCase(@"\textwidth", null)]
    [TestCase("NaNcm", null)]
    [TestCase(null, @"a}\input{b")]
    [TestCase(null, "")]
    public void BadOptionsAreRefused(string? width, string? label) =>
        Assert.That(
            () => SlowManifold.Of(Bundled("mmh"), 0).Written(Latex with { Width = width, Label = label }),
            Throws.TypeOf<ModelException>()
        );

    // The narrow width makes every kind of cut: in numerators, denominators, roots, arguments and long integers.
    [TestCase("s' = eps*(-s + (s + kappa - lambda)*c)\nc' = s - (s + kappa)*c", 6)]
    [TestCase(
        "x' = eps*(a - z)\nz' = x - z*(1 + a*x + b*x^2 + a*b*x^3 + a^2*x^4 + b^2*x^5 + 17*x^6 + 19*x^7)*(x + b)",
        1
    )]
    [TestCase("x' = eps*z\nz' = sqrt(1 + a*x + b*x^2 + a*b*x^3 + a^2*x^4 + b^2*x^5 + 17*x^6 + 19*x^7) - z", 1)]
    [TestCase("x' = eps*z\nz' = sin(1 + a*x + b*x^2 + a*b*x^3 + a^2*x^4 + b^2*x^5 + 17*x^6 + 19*x^7) - z", 2)]
    [TestCase("x' = eps*z\nz' = 1234567890123456789000000000000000000000001234567890123*x/7^50 - z", 1)]
    public void BrokenEquationsReadBackAsTheSameFormulas(string text, int order)
    {
        var result = SlowManifold.Of(Model.Parse(text), order);
        var tex = result.Written(Latex with { Width = "6cm" });
        var printed = Regex
            .Matches(tex, @"^  h_\{\d\}\(\w\) &= (.*?)[,.]( \\\\)?$", RegexOptions.Multiline | RegexOptions.Singleline)
            .Select(match => match.Groups[1].Value)
            .ToList();
        Assert.That(printed[^1], Does.Contain(@"\notag"));
        Assert.That(
            printed.Select(formula => result.Model.ParseFormula(Unbroken(formula))),
            Is.EqualTo(result.Manifold.Values.Single())
        );
    }

    // The coefficients of the second have from 1 to 115 digits, so there are terms that share a line, terms that part
    // after their number, and numbers in groups, some of which are zero.
    [TestCase("(1 + x - a)^20 + x")]
    [TestCase("(1 + 500000*x - a)^20 + x")]
    [TestCase(
        "(1 + sin(x) - k_on)^20 + sqrt(1 + x + x^2 + x^3 + x^4 + x^5 + x^6 + x^7 + x^8)*(k_on + k_on^2 - k_on^3)"
    )]
    public void ASumOfHundredsOfTermsReadsBackAsTheSameFormula(string h0)
    {
        var result = SlowManifold.Of(Model.Parse($"x' = eps\nz' = {h0} - z"), 0);
        var tex = result.Written(Latex with { Width = "6cm" });
        var joined = Regex.Replace(tex, @"\n\\end\{align\}\n\\begin\{align\}\n", "\n");
        var printed = Regex.Match(
            joined,
            @"^  h_\{0\}\(x\) &= (.*?)\.$",
            RegexOptions.Multiline | RegexOptions.Singleline
        );
        Assert.That(result.Manifold["z"][0].Terms, Is.GreaterThan(200));
        result.Model.AssertIs(result.Model.ParseFormula(Unbroken(printed.Groups[1].Value)), h0);
    }

    private static string Unbroken(string tex) =>
        Regex.Replace(tex, @"\\notag[^&]*&\\quad|\\(Big|bigg)[lr]", " ").Replace('[', '(').Replace(']', ')');
}
