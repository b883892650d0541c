namespace Csp.Symbolic.Web;

/// <summary>What the page asks for.</summary>
/// <param name="Model">The model's text.</param>
/// <param name="FileName">Its name. As for the command, an ending decides how it is read.</param>
/// <param name="Command">A command of csp.</param>
/// <param name="Options">Options as they are typed on a command line.</param>
/// <param name="Fields">The values of options that have a field of their own. The typed options override them.</param>
/// <param name="View">One of the two views below, or a value of --format.</param>
/// <param name="Width">The room for typeset formulas, in points.</param>
internal sealed record Request(
    string Model,
    string FileName,
    string Command,
    string Options,
    Dictionary<string, string> Fields,
    string View,
    double Width
)
{
    public const string Typeset = "typeset";
    public const string Plot = "plot";
}

/// <summary>The answer to a request. It has blocks, a text or an error.</summary>
internal sealed record Reply
{
    public IReadOnlyList<Block>? Blocks { get; init; }

    /// <summary>What the command would write: the result in a format, or a figure as SVG.</summary>
    public string? Text { get; init; }

    public Fault? Error { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The line that gives the same result in a shell.</summary>
    public string? CommandLine { get; init; }

    /// <summary>For each small parameter that was found, the options that expand in it.</summary>
    public IReadOnlyList<string> Splits { get; init; } = [];
}

/// <summary>An error, with its place if that is in the model's text.</summary>
internal sealed record Fault(string Message, int? Line = null, int? Column = null);
