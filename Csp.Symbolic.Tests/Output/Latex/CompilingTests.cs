using System.Globalization;
using System.Text.RegularExpressions;
using static Csp.Symbolic.Tests.Output.Writing;

namespace Csp.Symbolic.Tests.Output;

/// <summary>Compiles the LaTeX with the real pdflatex.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class CompilingTests
{
    private const string Equations = "\nx' = eps*z\nz' = x - z";

    private static IEnumerable<string> Models => Repository.ModelNames();

    private static IEnumerable<string> Results => Kinds;

    [Test]
    public void EnzymeAtOrder8() => Fits(SlowManifold.Of(Bundled("mmh"), 8));

    [Test]
    public void EveryModelAtOrder2([ValueSource(nameof(Models))] string name) =>
        Fits(SlowManifold.Of(Bundled(name), 2));

    [Test]
    public void EveryResult([ValueSource(nameof(Results))] string kind, [Values(null, "8.6cm")] string? width) =>
        Fits(Compute(kind, Bundled("mmh")), Latex with { Width = width });

    [Test]
    public void IteratesAtTheirDefaultOrder([Values] bool general) =>
        Fits(CspIterates.Of(Bundled("mmh"), 2, general: general));

    [Test]
    public void AComparison([Values("mmh", "inhibition")] string name) => Fits(MethodComparison.Of(Bundled(name), 1));

    [Test]
    public void ACanard() => Fits(Canards.Of(Bundled("fitzhugh-nagumo"), "I", 2, eps: 0.01));

    [Test]
    public void LongMatrixEntries() => Fits(FastFibers.Of(Bundled("inhibition"), 2), Latex with { Width = "8.6cm" });

    [Test]
    public void AWideTableIsDivided() =>
        Fits(
            Verification.Of(Bundled("pendulum"), 7, new() { Variant = CspVariant.Frozen }),
            Latex with
            {
                Width = "8.6cm",
            }
        );

    [Test]
    public void AllOptionsAtOnce() =>
        Fits(
            SlowManifold.Of(Bundled("inhibition"), 2),
            Latex with
            {
                Width = "25cm",
                Collect = "s",
                Abbreviate = true,
                Label = "eq",
            }
        );

    [Test]
    public void AReport([Values("mmh", "planar", "fitzhugh-nagumo")] string name) =>
        Fits(Report.Of(Bundled(name), 2, 1), Latex with { Label = "r" });

    [Test]
    public void KeptFunctions([Values("hodgkin-huxley", "implicit")] string name, [Values] bool isShaped) =>
        Fits(
            SlowManifold.Of(Kept(name), 1),
            isShaped ? Latex with { Width = "8.6cm", Abbreviate = true, Collect = "V" } : Latex
        );

    [Test]
    public void AReportWithKeptFunctions() => Fits(Report.Of(Kept("morris-lecar"), 1, 1));

    [TestCase("manifold", "morris-lecar", 2)]
    [TestCase("report", "morris-lecar", 16)]
    [TestCase("report", "inhibition", 16)]
    public void TheShorterFormTakesFewPages(string kind, string name, int mostPages)
    {
        var model = Model.Load(Repository.ModelPath(name), new() { Form = FormulaForm.Shorter });
        var pages = Regex.Match(Fits(Compute(kind, model)), @"\((\d+) pages?").Groups[1].Value;
        Assert.That(int.Parse(pages, CultureInfo.InvariantCulture), Is.InRange(1, mostPages));
    }

    [Test]
    public void LongSumsOfLongNumbers([Values(null, "7cm")] string? width) =>
        Fits(
            SlowManifold.Of(Model.Parse("x' = eps\nz' = (1 + 512347*x - a)^20 + x - z"), 0),
            Latex with
            {
                Width = width,
            }
        );

    [Test]
    public void AResultOfAHundredPages() =>
        Assert.That(Fits(SlowManifold.Of(Bundled("mmh"), 22)), Does.Match(@"\(\d{3} pages"));

    [TestCase(
        "latex E = [E]\nlatex x = x^*\nlatex k = \\bar{k}_{\\text{on}}'\nx' = eps*(k^2*E - x)\nE' = x - (k + x)*E"
    )]
    [TestCase("x' = eps*(1 - z)\nz' = x - z^2 + (alpha*beta*gamma + delta*kappa*lambda + sigma*omega)*z")]
    [TestCase(
        "assume a*b + a^2*b + a*b^2 + a^3*b + a*b^3 + a^4 + b^4 > 17*a\nx' = eps*z\nz' = x^(a + b + a*b + a^2 + b^2 + a^3 + b^3 + a^4 + b^4) - z"
    )]
    [TestCase("S + E <-> C -> P + E; k1, km1, eps*k2")]
    [TestCase(
        "substrate_cytosol' = -eps*boundEnzyme\nboundEnzyme' = substrate_cytosol - Michaelis_constant*boundEnzyme\nfreeInhibitorPool' = -freeInhibitorPool"
    )]
    public void AnAwkwardModelInANarrowColumn(string text)
    {
        Fits(SlowManifold.Of(Model.Parse(text), 1), Latex with { Width = "7cm" });
        Fits(FastFibers.Of(Model.Parse(text), 1, 2), Latex with { Width = "7cm" });
    }

    [Test]
    public void AHostileTitleStaysText()
    {
        const string Title =
            @"\input{secret} ^^5cinput{secret} $x_1$ & 100% ~ <b> | `a` ""b"" } \end{document} κ 中 😀 ";
        var log = Fits(SlowManifold.Of(Model.Parse($"name {Title}{new string('m', 90)}{Equations}"), 1));
        Assert.That(log, Does.Not.Contain("SECRET WAS READ"));
    }

    [Test]
    public void EveryLatinLetterCanBeInATitle() =>
        Fits(
            SlowManifold.Of(
                Model.Parse(
                    $"name a {string.Join(' ', Enumerable.Range(0xA1, 0x180 - 0xA1).Select(code => (char)code))}{Equations}"
                ),
                0
            )
        );

    [Test]
    public void AnOverfullBoxIsNoticed()
    {
        var tex = SlowManifold.Of(Bundled("mmh"), 4).Written(Latex with { Width = "20cm" });
        Assert.That(
            Compile($@"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{tex}\end{{document}}"),
            Does.Contain("Overfull")
        );
    }

    [Test]
    public void APartFitsATwoColumnArticle()
    {
        var tex = Compute("iterate", Bundled("mmh")).Written(Latex with { Width = "229pt" });
        Assert.That(
            Compile(
                $@"\documentclass[twocolumn]{{article}}\usepackage{{amsmath}}\begin{{document}}{tex}\end{{document}}"
            ),
            Does.Not.Contain("Overfull")
        );
    }

    private static string Fits(Result result, OutputOptions options = null)
    {
        var log = Compile(result.Written((options ?? Latex) with { Standalone = true }));
        Assert.That(
            Regex
                .Matches(log, "(Overfull|Missing character|Float too large|.*multiply defined).*")
                .Select(match => match.Value),
            Is.Empty
        );
        return log;
    }

    private static string Compile(string tex)
    {
        ExternalTool.Require("pdflatex");
        using var folder = new ScratchFolder();
        folder.Write("result.tex", tex);
        folder.Write("secret.tex", @"\typeout{SECRET WAS READ}");
        var run = ExternalTool.Run(
            "pdflatex",
            ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "result.tex"],
            folder.Path
        );
        Assert.That(run.ExitCode, Is.Zero, run.Output);
        return File.ReadAllText(Path.Combine(folder.Path, "result.log"));
    }
}
