using System.Text;
using Microsoft.Playwright;

namespace Csp.Symbolic.Web.Tests;

public class FormTests : PageTest
{
    [Test]
    public async Task AnErrorLeadsToItsPlace()
    {
        await User.Compute("# a comment\nz' = y - z\ny' = eps*(z");
        Assert.That(await User.Text(".error"), Does.StartWith("model:3:10: this ( is never closed"));
        Assert.That(await User.Page.IsVisibleAsync("#line-mark"), Is.True);
        await User.Press("Go to line 3");
        await User.Page.Keyboard.PressAsync("Delete");
        await User.Page.Keyboard.PressAsync("Control+Enter");
        await User.Finished();
        Assert.That(await User.Formulas(), Does.Contain(@"y' &= \varepsilon z"));
        Assert.That(await User.Page.IsVisibleAsync("#line-mark"), Is.False);
    }

    [TestCase("--ordr 3", "has no option --ordr")]
    [TestCase("--set k=", "--set")]
    [TestCase("--set 'k=1", "never closed")]
    [TestCase("-o result.tex", "the page has no --output")]
    [TestCase("--help", "the page has no --help")]
    public async Task ABadOptionIsNamedAndMarksNoLine(string options, string cause)
    {
        await User.Compute(Linear, options: options);
        Assert.That(await User.Text(".error"), Does.Contain(cause));
        Assert.That(await User.Page.IsVisibleAsync("#line-mark"), Is.False);
        Assert.That(await User.Page.IsEnabledAsync("#copy"), Is.False);
    }

    [Test]
    public async Task AQuotedValueIsOneWord()
    {
        await User.Compute(Example("mmh"), "iterate", "-q 0 --basis \"0, 1; 1, -kappa\"");
        Assert.That(
            await User.Text("#command-line code"),
            Is.EqualTo("csp iterate model --iterations 0 --basis '0, 1; 1, -kappa'")
        );
    }

    [Test]
    public async Task StopEndsTheWorkerAndThePageGoesOn()
    {
        await User.Compute(Linear);
        var closed = new TaskCompletionSource();
        User.Page.Workers[^1].Close += (_, _) => closed.SetResult();
        await User.Enter(Example("mmh"), options: "--order 900 --form expanded");
        await User.Page.ClickAsync("#compute");
        await User.Page.GetByText(" of 900").WaitForAsync();
        await User.Press("Stop");
        Assert.That(await User.Text("#status"), Is.EqualTo("Stopped."));
        await closed.Task.WaitAsync(TimeSpan.FromMinutes(5));

        await User.Compute(Linear, options: "--order 4");
        Assert.That(await User.Formulas(), Does.Contain("h_{4}(y) &= 14 y"));
    }

    [TestCase("enzyme.xml", "small", "", "utf-8", "E_0")]
    [TestCase("neuron.ode", "manifold", "--fast v", "utf-16", "h_{0}")]
    public async Task OpensAFile(string name, string command, string options, string encoding, string formula)
    {
        var text = await File.ReadAllTextAsync(DocsFile(name));
        await User.OpenFile(name, Encoding.GetEncoding(encoding).GetBytes(text));
        Assert.That(await User.Page.InputValueAsync("#model"), Is.EqualTo(text));
        await User.Page.SelectOptionAsync("#command", command);
        await User.Page.FillAsync("#options", options);
        await User.Show("typeset");
        Assert.That(await User.Formulas(), Does.Contain(formula));

        // The file's ending must not decide how the next text is read.
        await User.Compute(Linear);
        Assert.That(await User.Formulas(), Does.Contain("h_{2}(y) &= 2 y"));
    }

    [Test]
    public async Task AFileTooLongToEditIsReadWhole()
    {
        await User.Enter(Linear);
        var comments = string.Concat(Enumerable.Repeat($"# {new string('x', 1000)}\n", 300));
        await User.OpenFile("long.csp", Encoding.UTF8.GetBytes(comments + Linear));
        Assert.That(await User.Formulas(), Does.Contain("h_{2}(y) &= 2 y"));
        Assert.That(await User.Page.IsEditableAsync("#model"), Is.False);
        await User.Page.SelectOptionAsync("#example", "mmh.csp");
        await User.Finished();
        Assert.That(await User.Page.IsEditableAsync("#model"), Is.True);
    }

    [Test]
    public async Task NeitherAnExampleNorAReloadLosesWhatWasTyped()
    {
        await User.Enter(Linear);
        await User.Page.SelectOptionAsync("#example", "lindemann.csp");
        await User.Finished();
        Assert.That(await User.Page.InputValueAsync("#model"), Is.EqualTo(Example("lindemann")));
        await User.Page.ReloadAsync();
        await User.Finished();
        Assert.That(await User.Page.InputValueAsync("#model"), Is.EqualTo(Example("lindemann")));
        await User.Page.SelectOptionAsync("#example", new SelectOptionValue { Label = "Your model" });
        await User.Finished();
        Assert.That(await User.Page.InputValueAsync("#model"), Is.EqualTo(Linear));
    }

    [Test]
    public async Task TheKeyboardAloneGetsToTheLatex()
    {
        await User.Compute(Linear);
        var keyboard = User.Page.Keyboard;
        await User.Page.FocusAsync("#example");
        await TabTo("[name='--order']");
        await keyboard.TypeAsync("3\n");
        await User.Finished();
        await TabTo("#views :checked");
        await keyboard.PressAsync("ArrowLeft");
        await keyboard.PressAsync("ArrowLeft");
        await User.Finished();
        await TabTo("#copy");
        await keyboard.PressAsync("Enter");
        await User.Finished();
        await User.Page.FillAsync("[name='--order']", "");
        Assert.That(await User.Clipboard(), Is.EqualTo(Csp(Linear, "manifold", "--order 3", "latex")));
    }

    [Test]
    public async Task NothingIsWiderThanAPhone()
    {
        const int Width = 360;
        await User.Page.SetViewportSizeAsync(Width, 740);
        foreach (var view in new[] { "latex", "typeset" })
        {
            await User.Compute(Example("mmh"), "verify", "--iterations 1", view);
            Assert.That(await User.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), Is.EqualTo(Width));
        }
    }

    private async Task TabTo(string selector)
    {
        const int MostStops = 20;
        for (var stop = 0; stop < MostStops && await User.Count(selector + ":focus") == 0; stop++)
        {
            await User.Page.Keyboard.PressAsync("Tab");
        }

        Assert.That(await User.Count(selector + ":focus"), Is.EqualTo(1), selector);
    }
}
