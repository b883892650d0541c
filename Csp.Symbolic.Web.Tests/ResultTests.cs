using System.Text;
using Microsoft.Playwright;

namespace Csp.Symbolic.Web.Tests;

/// <summary>The browser's runtime is a 32-bit interpreter on one thread, but must give the same results.</summary>
public class ResultTests : PageTest
{
    [TestCase("mmh", "manifold", "--order 4 --collect s --label eq --standalone", "latex")]
    [TestCase("mmh", "manifold", "--order 32", "json")]
    [TestCase("mmh", "manifold", "--order 40 --set kappa=1,lambda=1/2", "json")]
    [TestCase("mmh", "manifold", "--order 5 --form compact", "text")]
    [TestCase("mmh", "manifold", "--eps 0.1", "sbml")]
    [TestCase("mmh", "manifold", "--eps 0.3", "plot")]
    [TestCase("mmh", "compare", "--iterations 1", "markdown")]
    [TestCase("mmh", "project", "--point s=1,c=0 --eps 0.01", "text")]
    [TestCase("inhibition", "manifold", "--order 4", "sympy")]
    [TestCase("morris-lecar", "fibers", "--order 1", "python")]
    [TestCase("van-der-pol", "verify", "", "json")]
    [TestCase("van-der-pol", "canard", "--parameter a --order 12", "latex")]
    [TestCase("planar", "iterate", "--iterations 1", "json")]
    public async Task SavesTheBytesThatTheCommandWrites(string example, string command, string options, string view)
    {
        await User.Compute(Example(example), command, options, view);
        var saved = await User.Save();
        Assert.That(Encoding.UTF8.GetString(saved.Content), Is.EqualTo(Csp(Example(example), command, options, view)));
    }

    [Test]
    public async Task TypesetsThePapersFormulaAndCopiesTheCommandsLatex()
    {
        await User.Compute(Example("mmh"), options: "--label eq:mmh");
        Assert.That(await User.Formulas(), Does.Contain(@"h_{1}(s) &= \frac{\kappa \lambda s}{(s + \kappa)^4}"));
        await User.Press("Copy LaTeX");
        Assert.That(await User.Clipboard(), Is.EqualTo(Csp(Example("mmh"), "manifold", "--label eq:mmh", "latex")));
    }

    [TestCaseSource(typeof(Repository), nameof(Repository.ModelNames))]
    public async Task TypesetsEachExample(string example)
    {
        await RequireTypeset(example, "manifold", "");
        await RequireTypeset(example, "fibers", "--order 1");
    }

    [TestCase("mmh", "iterate", "--iterations 1 --general")]
    [TestCase("mmh", "verify", "--iterations 1")]
    [TestCase("mmh", "compare", "--iterations 1")]
    [TestCase("mmh", "layer", "--order 1")]
    [TestCase("mmh", "project", "--order 1")]
    [TestCase("mmh", "check", "--order 1")]
    [TestCase("mmh", "report", "--order 1 --iterations 1")]
    [TestCase("mmh", "scales", "--eps 0.01")]
    [TestCase("mmh", "small", "")]
    [TestCase("van-der-pol", "canard", "--parameter a --order 6 --eps 0.05")]
    public Task TypesetsEachResult(string example, string command, string options) =>
        RequireTypeset(example, command, options);

    [Test]
    public async Task LeadsFromReactionsWithNoEpsToTheCommandsLatex()
    {
        const string Scheme = "E + S <-> C; k1, km1\nC -> E + P; k2\nover S\n";
        await User.Compute(Scheme, "small", "--set km1=1");
        await User.Press("Expand with --set km1=1 --scale k2");
        await User.Press("Copy LaTeX");
        Assert.That(await User.Clipboard(), Is.EqualTo(Csp(Scheme, "manifold", "--set km1=1 --scale k2", "latex")));
    }

    [Test]
    public async Task FollowsTheTutorial()
    {
        var tutorial = await File.ReadAllTextAsync(Repository.PathOf("docs", "tutorial.md"));
        var ozone = tutorial.Split("```csp ozone.csp\n")[1].Split("```")[0];
        await User.Compute(ozone, "scales");
        await User.Press("Expand with --fast O");
        await User.Page.FillAsync("#options", "--fast O --order 1 --label ozone");
        await User.Press("Compute");
        await User.Press("Copy LaTeX");

        var printed = tutorial
            .Split('\n')
            .Single(line => line.EndsWith(@"\label{ozone:flow-O3-1}", StringComparison.Ordinal));
        Assert.That(await User.Clipboard(), Does.Contain(printed));
    }

    [Test]
    public async Task ShowsWarningsAndTakesUpWhatScalesSuggests()
    {
        const string Robertson = """
            A' = -k1*A + k3*B*C
            B' = k1*A - k3*B*C - k2*B^2
            C' = k2*B^2
            values k1 = 0.04, k2 = 3e7, k3 = 1e4, A = 1, B = 0, C = 0
            """;
        await User.Compute(Robertson, "scales");
        Assert.That(await User.Text(".warning"), Does.Contain("conserve A + B + C"));
        await User.Press("Expand with --fast B");
        Assert.That(await User.Text("#command-line code"), Is.EqualTo("csp manifold model --fast B"));
        Assert.That(await User.Formulas(), Does.Contain("B &= h_{0}"));
    }

    [Test]
    public async Task TypesetsALongResultInParts()
    {
        await User.Compute(Example("mmh"), options: "--order 15 --form expanded");
        const string LastLine = "f_{15}(s) &=";
        var more = User.Page.GetByText("Show more");
        var end = User.Page.Locator("annotation", new() { HasText = LastLine });
        Assert.That(await end.CountAsync(), Is.Zero);
        while (await end.CountAsync() == 0)
        {
            await more.ClickAsync();
            await more.Or(end).First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        }

        Assert.That(await User.Count(".untypeset"), Is.Zero);
    }

    [Test]
    public async Task RefusesWhatIsTooDeepForItsStackAndGoesOn()
    {
        const int Depth = 2000;
        var lets = Enumerable.Range(0, Depth).Select(i => $"let a{i + 1} = a{i}*y + z\n");
        var model = $"let a0 = z\n{string.Concat(lets)}y' = eps*a{Depth}\nz' = y - z";
        await User.Enter(Linear);
        await User.OpenFile("deep.csp", Encoding.UTF8.GetBytes(model));
        Assert.That(await User.Text(".error"), Does.Contain("nested too deeply"));
        await User.Compute(Linear);
        Assert.That(await User.Formulas(), Does.Contain("h_{2}(y) &= 2 y"));
    }

    private async Task RequireTypeset(string example, string command, string options)
    {
        await User.Compute(Example(example), command, options);
        Assert.That(await User.Page.Locator(".error, .untypeset").AllTextContentsAsync(), Is.Empty, command);
        Assert.That(await User.Count("#output .katex"), Is.Positive, command);
    }
}
