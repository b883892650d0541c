using Csp.Symbolic.Cli;
using Csp.Symbolic.Input;

namespace Csp.Symbolic.Web;

/// <summary>All that the page offers. It is read from the command, so that the two cannot drift apart.</summary>
internal sealed record Catalog(
    IReadOnlyList<CommandEntry> Commands,
    IReadOnlyList<Example> Examples,
    IReadOnlyList<string> Formats,
    int MostFileBytes
)
{
    public static Catalog OfCommand()
    {
        var commands = CommandTree
            .Build(Invocation.SilentHost)
            .Subcommands.OfType<CspCommand>()
            .Where(command => command is ComputingCommand or ImportCommand);
        return new(
            [.. commands.Select(CommandEntry.Of)],
            [.. ExamplesCommand.Files.Select(Example.Of)],
            [.. FormatOptions.Formats.Select(format => format.Word)],
            Limits.FileBytes
        );
    }
}

internal sealed record CommandEntry(
    string Name,
    string Description,
    IReadOnlyList<OptionEntry> Options,
    bool HasFormats,
    bool HasPlot
)
{
    public static CommandEntry Of(CspCommand command)
    {
        var options = command
            .Options.Where(Invocation.IsOffered)
            .Select(option => new OptionEntry(option.Name, option.HelpName, option.Description ?? ""));
        return new(
            command.Name,
            command.Description ?? "",
            [.. options],
            HasFormats: command is ComputingCommand,
            Invocation.HasPlot(command)
        );
    }
}

/// <param name="Name">Such as --order.</param>
/// <param name="Value">What stands for its value in the help, or null if it takes none.</param>
/// <param name="Description">Its help.</param>
internal sealed record OptionEntry(string Name, string? Value, string Description);

internal sealed record Example(string FileName, string Title, string Text)
{
    public static Example Of(string file) =>
        new(file, ExamplesCommand.TitleOf(file) ?? file, ExamplesCommand.Read(file));
}
