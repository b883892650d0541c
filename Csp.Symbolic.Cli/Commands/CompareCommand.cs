using System.CommandLine;

namespace Csp.Symbolic.Cli;

internal sealed class CompareCommand : ComputingCommand
{
    private readonly Setting iterations = new(
        "--iterations",
        "Q",
        "The last iterate of each method [default: 2]",
        "-q"
    );
    private readonly Setting order = new("--order", "N", "Expand through eps^N [default: Q + 1, and at least 2]", "-n");

    public CompareCommand(SharedOptions shared)
        : base(
            shared,
            "compare",
            "The errors of CSP, ILDM, the zero-derivative principle and Fraser-Roussel",
            "csp compare mmh.csp --iterations 1",
            "csp compare mmh.csp --point s=2 --plot errors.svg"
        ) => Take([iterations, order, shared.Form, .. shared.Numbers.ForComparison]);

    public override Job Plan(ParseResult parsed)
    {
        var last = iterations.Whole(parsed) ?? UsualOrder;
        var highest = order.Whole(parsed);
        var plot = Shared.Numbers.MethodErrors(parsed);
        return Job.Of((model, run, token) => MethodComparison.Of(model, last, highest, run, token), plot);
    }
}
