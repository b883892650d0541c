namespace Csp.Symbolic.Tests.Support;

/// <summary>Holds text against expected-output/NAME.verified.txt.</summary>
internal static class Snapshot
{
    static Snapshot() => DiffEngine.DiffRunner.Disabled = true;

    public static async Task Matches(string name, string text)
    {
        using var verifier = new InnerVerifier(Repository.PathOf("expected-output"), name);
        await verifier.Verify(text);
    }
}
