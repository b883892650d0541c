using System.CommandLine;

namespace Csp.Symbolic.Cli;

internal sealed class ReportCommand : ComputingCommand
{
    public ReportCommand(SharedOptions shared)
        : base(
            shared,
            "report",
            "One document with the manifold, fibers, iterates, verification and figures, in LaTeX by default",
            "csp report mmh.csp --output report.tex",
            "csp report mmh.csp --order 3 --format markdown"
        ) => Take(shared.Order, shared.Iterations, shared.Form);

    protected override OutputFormat UsualFormat => OutputFormat.Latex;

    public override Job Plan(ParseResult parsed)
    {
        var order = Shared.Order.Whole(parsed) ?? UsualOrder;
        var iterations = Shared.Iterations.Whole(parsed) ?? UsualOrder;
        return Job.Of((model, run, token) => Report.Of(model, order, iterations, run, token));
    }
}
