using System.Text.Json;

namespace Csp.Symbolic.Tests.Output;

public class JsonTests
{
    private static readonly Model Mmh = Engine.Bundled("mmh");

    private static Result Compute(string name) =>
        name switch
        {
            "manifold" => SlowManifold.Of(Mmh, 2),
            "fibers" => FastFibers.Of(Mmh, 2, degree: 2),
            "iterate" => CspIterates.Of(Mmh, 1),
            "verify" => Verification.Of(Mmh, 1),
            "layer" => InitialLayer.Of(Mmh, 1),
            _ => CorrectedStart.Of(Mmh, 1),
        };

    /// <summary>
    /// These formulas are held against the paper and exact residuals elsewhere. The snapshots fix the keys.
    /// </summary>
    [Test]
    public Task EachResultKeepsItsKeys(
        [Values("manifold", "fibers", "iterate", "verify", "layer", "start")] string name
    )
    {
        var text = Compute(name).ToString(OutputFormat.Json);
        Assert.That(Parse(text).GetProperty("schema").GetInt32(), Is.EqualTo(1));
        return Snapshot.Matches($"mmh-{name}-json", text);
    }

    [Test]
    public void TitlesAreEscapedAndGreekNamesSpeltOut()
    {
        var text = SlowManifold
            .Of(Model.Parse("name A \"quoted\" \\ título\nx' = eps*θ\nθ' = x*κ - θ"), 0)
            .ToString(OutputFormat.Json);
        Assert.That(System.Text.Ascii.IsValid(text));
        Assert.That(Parse(text).GetProperty("name").GetString(), Is.EqualTo("A \"quoted\" \\ título"));
        Assert.That(Parse(text).GetProperty("manifold").GetProperty("theta")[0].GetString(), Is.EqualTo("kappa*x"));
    }

    [Test]
    public void AnImplicitManifoldIsNamedAndListed()
    {
        var json = Parse(SlowManifold.Of(Engine.Bundled("van-der-pol"), 0).ToString(OutputFormat.Json));
        Assert.That(json.GetProperty("manifold").GetProperty("x")[0].GetString(), Is.EqualTo("x"));
        Assert.That(
            json.GetProperty("critical").EnumerateArray().Select(formula => formula.GetString()),
            Is.EqualTo(new[] { "3*y - x^3 + 3*x" })
        );
    }

    [Test]
    public void ArbitraryFunctionsAreListedWithTheirArguments()
    {
        var json = Parse(SlowManifold.Of(Engine.Bundled("planar"), 0).ToString(OutputFormat.Json));
        Assert.That(
            JsonSerializer.Serialize(json.GetProperty("functions")),
            Is.EqualTo("""{"f":["y","z"],"g":["y","z"]}""")
        );
    }

    [Test]
    public void ALargeResultIsTheSameOnAnyNumberOfThreads()
    {
        string Text(int threads) =>
            SlowManifold.Of(Engine.Bundled("mmh"), 36, new() { Threads = threads }).ToString(OutputFormat.Json);
        Assert.That(Text(3) == Text(1));
    }

    private static JsonElement Parse(string text) => JsonSerializer.Deserialize<JsonElement>(text);
}
