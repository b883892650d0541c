namespace Csp.Symbolic.Cli;

/// <summary>
/// Writes the figures of a Markdown file beside it, since GitHub shows no picture that is inside the file.
/// </summary>
/// <param name="document">The path of the Markdown file.</param>
/// <param name="host">The process.</param>
/// <param name="input">The model's file, which must not be overwritten.</param>
internal sealed class FigureFiles(string document, Host host, string? input)
{
    /// <summary>Gives the figure's address in the document, or null if it has to stay inside.</summary>
    public string? Save(string label, Figure figure)
    {
        var name = $"{Path.GetFileNameWithoutExtension(document)}-{label}.svg";
        try
        {
            using var file = Destination.Open(Path.Join(Path.GetDirectoryName(document), name), host, input);
            file.Write(writer => figure.Write(writer, FigureFormat.Svg));
            return Uri.EscapeDataString(name);
        }
        catch (CommandException fault)
        {
            host.Tell(Message.Warning($"{fault.Message}. The figure is inside {document} instead."));
            return null;
        }
    }
}
