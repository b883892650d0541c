using System.CommandLine;

namespace Csp.Symbolic.Cli;

internal sealed class ScalesCommand : ComputingCommand
{
    private readonly Setting until = new("--until", "T", "The end time [default: chosen from the solution]");
    private readonly Setting plot = new(
        "--plot",
        "FILE",
        "Also draw the time scales against time, as .svg, .csv or .tex (pgfplots)"
    )
    {
        IsList = true,
    };

    public ScalesCommand(SharedOptions shared)
        : base(
            shared,
            "scales",
            "Find the time scales along the model's own solution, and test which small parameter they suggest",
            "csp scales model.xml",
            "csp scales model.ode --until 100 --plot scales.svg"
        ) => Take([until, shared.Numbers.SmallValue, plot]);

    public override Job Plan(ParseResult parsed)
    {
        double? end = null;
        if (until.Text(parsed) is { } text)
        {
            end = NumberOptions.Positive(text) ?? throw until.Refusal(parsed, "a positive time such as 100 or 1e4");
        }

        var eps = Shared.Numbers.Eps(parsed);
        var files = NumberOptions.Files(plot, parsed);
        var figure = files.Count == 0 ? null : new Plot(files, (result, _) => Figure.Scales((TimeScales)result));
        return Job.OnEquations((equations, _, token) => TimeScales.Of(equations, end, eps, token), figure);
    }
}
