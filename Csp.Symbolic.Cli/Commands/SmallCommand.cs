using System.CommandLine;

namespace Csp.Symbolic.Cli;

internal sealed class SmallCommand : ComputingCommand
{
    private readonly Setting dimension = new("--dimension", "S", "Only manifolds of this dimension [default: any]");
    private readonly Setting among = new("--among", "NAMES", "The parameters that may be small [default: all]")
    {
        IsList = true,
    };
    private readonly Flag all = new("--all", "List every set, not only the minimal ones whose manifold can attract");

    public SmallCommand(SharedOptions shared)
        : base(
            shared,
            "small",
            "The sets of parameters that can be small, each with its manifolds and leading flow",
            "csp small enzyme.csp",
            "csp small enzyme.csp --all --dimension 1 --among k1,k2,e0"
        ) => Take(dimension, among, all);

    public override Job Plan(ParseResult parsed)
    {
        var search = new SmallParameterSearch
        {
            Dimension = dimension.Whole(parsed),
            Among = among.Names(parsed),
            All = all.IsSet(parsed),
        };
        return Job.OnEquations((equations, run, _) => Search(equations, search, run));
    }

    private static SmallParameters Search(ModelEquations equations, SmallParameterSearch search, RunOptions run)
    {
        SmallParameters? latest = null;
        foreach (var soFar in SmallParameters.BySize(equations, search))
        {
            run.Reached?.Invoke(soFar);
            latest = soFar;
        }

        return latest!;
    }
}
