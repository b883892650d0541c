using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Csp.Symbolic.Output;
using static Csp.Symbolic.Tests.Output.Writing;

namespace Csp.Symbolic.Tests.Output;

internal sealed class TextTests
{
    private static IEnumerable<string> Results => Kinds.Append("report");

    [Test]
    public void PlainTextIsAsciiWhateverTheTitle()
    {
        var text = SlowManifold.Of(Model.Parse("name Müller–κ 中\nθ' = ε*(κ - z)\nz' = θ - z"), 1).ToString();
        Assert.That(Ascii.IsValid(text));
        Assert.That(text, Does.StartWith("Muller-kappa [U+4E2D]\n"));
    }

    [Test]
    public void EveryLatinLetterHasAnAsciiForm() =>
        Assert.That(AsciiText.Of("ÀÿĀıŁŇŒŕšžſß"), Is.EqualTo("AyAiLN[U+0152]rszsss"));

    [Test]
    public void UnicodeFormulasCanBePastedBack()
    {
        var result = SlowManifold.Of(Bundled("mmh"), 4);
        Assert.That(
            result.Model.ParseFormula(RightOf("h₄", result.Written(new() { Unicode = true }))),
            Is.EqualTo(result.Manifold["c"][4])
        );
    }

    [Test]
    public void NamesThatWouldLookAlikeStayAsTyped() =>
        Assert.That(
            RightOf(
                "h₀",
                SlowManifold
                    .Of(Model.Parse("x' = eps*z\nz' = k1*k_1*k2*alpha_3*x^12 - z"), 0)
                    .Written(new() { Unicode = true })
            ),
            Is.EqualTo("k1·k_1·k₂·α₃·x¹²")
        );

    [Test]
    public void NoLineIsWiderThanAsked(
        [Values("manifold", "fibers", "iterate", "layer")] string kind,
        [Values] bool unicode
    ) =>
        Assert.That(
            Compute(kind, Bundled("mmh"))
                .Written(new() { Width = "48", Unicode = unicode })
                .Split('\n')
                .Max(line => line.Length),
            Is.InRange(40, 48)
        );

    [TestCase("5")]
    [TestCase("wide")]
    [TestCase("-80")]
    public void ABadWidthIsRefused(string width) =>
        Assert.That(
            () => SlowManifold.Of(Bundled("mmh"), 0).Written(new() { Width = width }),
            Throws.TypeOf<ModelException>().With.Message.Contains("width")
        );

    [Test]
    public void AStreamShowsEachOrderAsItComes()
    {
        using var writer = new StringWriter(CultureInfo.InvariantCulture);
        var stream = new TextStream(writer, new());
        var seen = new List<string>();
        SlowManifold.Of(
            Bundled("mmh"),
            2,
            new()
            {
                Progress = soFar =>
                {
                    stream.Show(soFar);
                    seen.Add(writer.ToString());
                },
            }
        );
        Assert.That(seen.Select(text => Regex.Count(text, @"\n  h_\d = ")), Is.EqualTo(new[] { 1, 2, 3 }));
    }

    [Test]
    public void AStreamSaysAllThatTheWholeTextDoesAndSaysItOnce(
        [ValueSource(nameof(Results))] string kind,
        [Values("mmh", "pendulum")] string name
    )
    {
        using var writer = new StringWriter(CultureInfo.InvariantCulture);
        var stream = new TextStream(writer, new());
        var result = Compute(kind, Bundled(name), new() { Progress = stream.Show });
        stream.Finish(result);
        var streamed = writer.ToString();
        var whole = result.ToString();

        static IEnumerable<string> Words(string text) =>
            text.Split('\n').Where(line => line is [not ' ', ..] && !Regex.IsMatch(line, @"^(Order \d|Each series)"));
        Assert.That(Words(streamed), Is.EquivalentTo(Words(whole)));
        Assert.That(Terms(streamed), Is.EquivalentTo(Terms(whole)));
        Assert.That(
            streamed.Contains("O(eps^3)", StringComparison.Ordinal),
            Is.EqualTo(whole.Contains("O(eps^3)", StringComparison.Ordinal))
        );
    }

    [Test]
    public void ACompactStreamWaitsForItsNames([Values("manifold", "iterate", "report")] string kind)
    {
        using var writer = new StringWriter(CultureInfo.InvariantCulture);
        var stream = new TextStream(writer, new());
        var result = Compute(
            kind,
            Model.Load(Repository.ModelPath("pendulum"), Compact),
            new() { Progress = stream.Show }
        );
        stream.Finish(result);
        Assert.That(writer.ToString(), Is.EqualTo(result.ToString()));
    }

    [Test]
    public void AStreamThatIsCutShortSaysHowFarItGot()
    {
        using var writer = new StringWriter(CultureInfo.InvariantCulture);
        var stream = new TextStream(writer, new());
        var snapshots = new List<Result>();
        FastFibers.Of(Bundled("mmh"), 3, run: new() { Progress = snapshots.Add });
        stream.Show(snapshots[0]);
        stream.Finish(snapshots[1]);
        Assert.That(
            writer.ToString(),
            Does.Contain("incomplete").And.Contain("ds/dc = ... - eps * ").And.EndWith("a remainder O(eps^2).\n")
        );
    }

    /// <summary>Each signed term outside brackets with its left side, apart from zeros, dots and remainders.</summary>
    private static List<string> Terms(string text) =>
        [
            .. Equations(text)
                .SelectMany(equation =>
                    Regex
                        .Matches(equation.Right, @"(?:[+-] ?)?(?:[^()+-]|(?<open>\()|(?<-open>\))|(?(open)[+-]|(?!)))+")
                        .Select(term => term.Value.Replace(" ", "", StringComparison.Ordinal).TrimStart('+'))
                        .Where(term => !Regex.IsMatch(term, @"^(\.\.\.|O\(.*|0(\*eps(\^\d)?)?)$"))
                        .Select(term => $"{equation.Left}: {term}")
                ),
        ];
}
