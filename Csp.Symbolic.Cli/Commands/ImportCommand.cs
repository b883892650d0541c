using System.CommandLine;

namespace Csp.Symbolic.Cli;

internal sealed class ImportCommand : CspCommand
{
    public ImportCommand(SharedOptions shared)
        : base(
            "import",
            "Write an XPPAUT file, an SBML file or a reaction scheme as .csp equations",
            "csp import neuron.ode",
            "csp import pathway.xml --fast M --output pathway.csp"
        )
    {
        Shared = shared;
        Arguments.Add(shared.ModelArgument);
        Accept([shared.Output, .. shared.ForModel]);
    }

    public SharedOptions Shared { get; }

    public override int Run(ParseResult parsed, Host host)
    {
        var source = Shared.Source(parsed, host);
        using var destination = Destination.Open(Shared.Output.Text(parsed), host, source.Origin);
        var text = "";
        Supervisor.Run(_ => text = source.Import(), host, new Budget(null, null));
        destination.Write(writer => writer.Write(text));
        return ExitCode.Done;
    }
}
