using System.CommandLine;
using Csp.Symbolic.Output;

namespace Csp.Symbolic.Cli;

internal sealed class ManifoldCommand : ComputingCommand
{
    public ManifoldCommand(SharedOptions shared)
        : base(
            shared,
            "manifold",
            "The slow manifold, and the reduced model that holds on it",
            "csp manifold mmh.csp --order 4",
            "csp manifold mmh.csp --order 20 --set kappa=1,lambda=1/2 --format json",
            "csp manifold mmh.csp --eps 0.1 --plot portrait.svg",
            "csp manifold mmh.csp --eps 0.1 --format sbml --output reduced.xml",
            "csp manifold neuron.ode --fast v --format python --output slow.py"
        ) => Take([shared.Order, shared.Form, .. shared.Numbers.ForPortrait]);

    public override Job Plan(ParseResult parsed)
    {
        var order = Shared.Order.Whole(parsed) ?? UsualOrder;
        var format = Shared.Format.Asked(parsed, Shared.Output.Text(parsed)) ?? UsualFormat;
        return Job.Of(
            (model, run, token) => SlowManifold.Of(model, order, run, token),
            Shared.Numbers.Portrait(parsed, numbersHaveOtherUse: ModelFile.IsModel(format))
        );
    }

    protected override OutputOptions ForModelFile(ParseResult parsed, OutputOptions options)
    {
        var point = Shared.Numbers.Point(parsed);
        var eps = Shared.Numbers.Eps(parsed);
        return options with { Numbers = NumbersFor };

        Dictionary<string, double> NumbersFor(Model model)
        {
            var numbers = point(model) ?? [];
            if (eps is not null)
            {
                numbers[model.Small] = eps.Value;
            }

            return numbers;
        }
    }
}

internal sealed class FibersCommand : ComputingCommand
{
    private readonly Setting degree = new(
        "--degree",
        "D",
        "Also give the curved fibers, through this degree in the distance from the manifold"
    );

    public FibersCommand(SharedOptions shared)
        : base(
            shared,
            "fibers",
            "The fast fibers, along which solutions approach the manifold: slopes, normals, curvature",
            "csp fibers mmh.csp --order 2",
            "csp fibers mmh.csp --order 2 --degree 2"
        ) => Take([shared.Order, degree, shared.Form, .. shared.Numbers.ForPortrait]);

    public override Job Plan(ParseResult parsed)
    {
        var order = Shared.Order.Whole(parsed) ?? UsualOrder;
        var highest = degree.Whole(parsed);
        return Job.Of(
            (model, run, token) => FastFibers.Of(model, order, highest, run, token),
            Shared.Numbers.Portrait(parsed)
        );
    }
}

internal sealed class IterateCommand : ComputingCommand
{
    private readonly Setting order = new("--order", "N", "Expand through eps^N [default: Q + 1]", "-n");
    private readonly Flag general = new(
        "--general",
        "Give the matrices at any point, and not only on the CSP manifolds"
    );

    public IterateCommand(SharedOptions shared)
        : base(
            shared,
            "iterate",
            "The iterates of the CSP method, each with its manifold, its basis and the matrix Lambda",
            "csp iterate mmh.csp --iterations 2",
            "csp iterate mmh.csp --iterations 1 --general --variant frozen"
        ) => Take([shared.Iterations, order, general, shared.Form, .. shared.ForCsp]);

    public override Job Plan(ParseResult parsed)
    {
        var iterations = Shared.Iterations.Whole(parsed) ?? UsualOrder;
        var highest = order.Whole(parsed);
        var isGeneral = general.IsSet(parsed);
        var options = Shared.Csp(parsed);
        return Job.Of(
            (model, run, token) => CspIterates.Of(model, iterations, highest, isGeneral, options, run, token)
        );
    }
}

internal sealed class VerifyCommand : ComputingCommand
{
    public VerifyCommand(SharedOptions shared)
        : base(
            shared,
            "verify",
            "Check the theorems on the accuracy of CSP, exactly, on this model",
            "csp verify mmh.csp --iterations 3",
            "csp verify mmh.csp --variant one-step"
        ) => Take([shared.Iterations, shared.Form, .. shared.ForCsp]);

    public override Job Plan(ParseResult parsed)
    {
        var iterations = Shared.Iterations.Whole(parsed) ?? UsualOrder;
        var options = Shared.Csp(parsed);
        return Job.Of((model, run, token) => Verification.Of(model, iterations, options, run, token));
    }
}

internal sealed class LayerCommand : ComputingCommand
{
    private readonly Flag fixedStart = new("--fixed-start", "Take the initial values to be free of eps");

    public LayerCommand(SharedOptions shared)
        : base(
            shared,
            "layer",
            "The initial layer: the fast start of a solution, as a series",
            "csp layer mmh.csp --order 1 --fixed-start"
        ) => Take(shared.Order, fixedStart);

    protected override FormulaForm FormOf(ParseResult parsed, OutputOptions options, Job job) => FormulaForm.Expanded;

    public override Job Plan(ParseResult parsed)
    {
        var order = Shared.Order.Whole(parsed) ?? UsualOrder;
        var isFixed = fixedStart.IsSet(parsed);
        return Job.Of((model, run, token) => InitialLayer.Of(model, order, isFixed, run, token));
    }
}
