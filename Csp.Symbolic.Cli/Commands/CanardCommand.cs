using System.CommandLine;

namespace Csp.Symbolic.Cli;

internal sealed class CanardCommand : ComputingCommand
{
    private readonly Setting parameter = new("--parameter", "NAME", "The parameter to tune");
    private readonly Setting fold = new(
        "--fold",
        "NAME=VALUE,...",
        "One fold, exactly or as a number near it [default: all that have a closed form]"
    )
    {
        IsList = true,
    };

    public CanardCommand(SharedOptions shared)
        : base(
            shared,
            "canard",
            "The value of a parameter at which the manifold stays smooth through a fold",
            "csp canard van-der-pol.csp --parameter a --order 4",
            "csp canard van-der-pol.csp --parameter a --fold x=1 --order 40 --eps 0.05"
        ) => Take([parameter, fold, shared.Order, .. shared.Numbers.ForCanard]);

    protected override FormulaForm FormOf(ParseResult parsed, OutputOptions options, Job job) => FormulaForm.Expanded;

    public override Job Plan(ParseResult parsed)
    {
        var name = parameter.Text(parsed)
            ?? throw new CommandException("canard needs --parameter NAME, the parameter to tune");
        var order = Shared.Order.Whole(parsed) ?? UsualOrder;
        var place = fold.Text(parsed);
        var eps = Shared.Numbers.Eps(parsed);
        return Job.Of((model, run, token) => Canards.Of(model, name, order, place, eps, run, token));
    }
}
