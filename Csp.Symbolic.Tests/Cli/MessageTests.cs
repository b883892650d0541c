using System.Text.Json;

namespace Csp.Symbolic.Tests.Cli;

public class MessageTests
{
    [Test]
    public void ARefusalHasItsPlaceAndCause()
    {
        const string Model = "y' = -eps*z\nz' = y - κ\"z";
        var prose = new Shell { Input = Model }
            .Run("manifold -")
            .Error;
        var message = OnlyMessage(Model, "manifold -");
        Assert.That(message.GetProperty("kind").GetString(), Is.EqualTo("error"));
        Assert.That(message.GetProperty("message").GetString() + "\n", Is.EqualTo(prose));
        Assert.That(message.GetProperty("file").GetString(), Is.EqualTo("stdin"));
        Assert.That(message.GetProperty("line").GetInt32(), Is.EqualTo(2));
        var column = message.GetProperty("column").GetInt32();
        Assert.That(prose, Does.StartWith($"stdin:2:{column}: {message.GetProperty("cause").GetString()}\n"));
    }

    [Test]
    public void ABadCommandLineIsAnErrorWithNoPlace()
    {
        var message = OnlyMessage("", "manifold MMH --ordre 2");
        Assert.That(message.EnumerateObject().Select(key => key.Name), Is.EqualTo(new[] { "kind", "message" }));
        Assert.That(message.GetProperty("message").GetString(), Does.StartWith("manifold has no option --ordre."));
    }

    [Test]
    public void AWarningIsTheBareSentence()
    {
        var message = OnlyMessage("eps*x' = -x + sin(t)", "manifold -");
        Assert.That(message.GetProperty("kind").GetString(), Is.EqualTo("warning"));
        Assert.That(message.GetProperty("message").GetString(), Is.EqualTo("The time t is one more slow variable."));
    }

    private static JsonElement OnlyMessage(string model, string line)
    {
        var shell = new Shell { Input = model, Variables = { ["CSP_MESSAGES"] = "json" } };
        var lines = shell.Run(line).Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.That(lines, Has.Length.EqualTo(1));
        return JsonSerializer.Deserialize<JsonElement>(lines[0]);
    }
}
