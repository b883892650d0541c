using System.CommandLine;

namespace Csp.Symbolic.Cli;

internal sealed class ProjectCommand : ComputingCommand
{
    private readonly Setting degree = new("--degree", "D", "The degree of the curved fiber [default: the order]");

    public ProjectCommand(SharedOptions shared)
        : base(shared, "project", "Move an initial condition onto the slow manifold",
            "csp project mmh.csp --order 1") => Take(shared.Order, degree);

    protected override Job Plan(ParseResult parsed)
    {
        var (order, highest) = (Shared.Order.Whole(parsed) ?? UsualOrder, degree.Whole(parsed));
        return new("order", order, (model, run, token) => CorrectedStart.Of(model, order, highest, run, token));
    }
}
