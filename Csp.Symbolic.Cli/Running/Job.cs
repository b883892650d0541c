namespace Csp.Symbolic.Cli;

/// <summary>The library call that a command line asks for.</summary>
/// <param name="Step">What it reports progress in: an order, an iteration or a part. Null if it is all one step.</param>
/// <param name="Last">The last step, counted from 0.</param>
/// <param name="Compute">The call.</param>
internal sealed record Job(string? Step, int Last, Func<Model, RunOptions, CancellationToken, Result> Compute)
{
    public Plot? Plot { get; init; }

    /// <summary>The number that a user knows the first step by.</summary>
    public int First { get; init; }

    /// <summary>Whether its result can be exported as code.</summary>
    public bool HasFormulas { get; init; } = true;

    public string Describe(int step) => $"{Step} {First + step} of {First + Last}";
}
