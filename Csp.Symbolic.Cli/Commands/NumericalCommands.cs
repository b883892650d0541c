using System.CommandLine;

namespace Csp.Symbolic.Cli;

internal sealed class ProjectCommand : ComputingCommand
{
    private readonly Setting degree = new(
        "--degree",
        "D",
        "Follow the curved fiber through this degree in the distance from the manifold [default: the order]"
    );

    public ProjectCommand(SharedOptions shared)
        : base(
            shared,
            "project",
            "Move a starting point onto the slow manifold, as a series or with --point in numbers",
            "csp project mmh.csp --point s=1,c=0 --eps 0.01 --order 4",
            "csp project mmh.csp --order 1"
        ) => Take([shared.Order, degree, shared.Form, .. shared.Numbers.ForPortrait]);

    public override Job Plan(ParseResult parsed)
    {
        var order = Shared.Order.Whole(parsed) ?? UsualOrder;
        var highest = degree.Whole(parsed);
        var point = Shared.Numbers.Point(parsed);
        var eps = Shared.Numbers.Eps(parsed);
        var plot = Shared.Numbers.Portrait(parsed, numbersHaveOtherUse: true);
        if (Shared.Numbers.HasNumbers(parsed))
        {
            return Job.Of(
                (model, run, token) => Projection.Of(model, point(model) ?? [], eps, order, highest, run, token),
                plot
            );
        }

        return Job.Of((model, run, token) => CorrectedStart.Of(model, order, highest, run, token), plot);
    }
}

internal sealed class CheckCommand : ComputingCommand
{
    private const int UsualCheckOrder = 3;

    private readonly Setting order = new(
        "--order",
        "N",
        "Measure the series cut off after each order up to N [default: 3]",
        "-n"
    );

    public CheckCommand(SharedOptions shared)
        : base(
            shared,
            "check",
            "Measure the expansions' errors against numerical solutions",
            "csp check mmh.csp",
            "csp check mmh.csp --point s=2,kappa=3 --plot errors.svg"
        ) => Take([order, .. shared.Numbers.ForErrors]);

    public override Job Plan(ParseResult parsed)
    {
        var highest = order.Whole(parsed) ?? UsualCheckOrder;
        var point = Shared.Numbers.Point(parsed);
        var eps = Shared.Numbers.EpsList(parsed);
        var plot = Shared.Numbers.Errors(parsed);
        return Job.Of((model, run, token) => NumericalCheck.Of(model, highest, point(model), eps, run, token), plot);
    }
}
