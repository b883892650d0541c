namespace Csp.Symbolic;

/// <summary>The forms in which a figure can be written.</summary>
public enum FigureFormat
{
    /// <summary>A picture.</summary>
    Svg,

    /// <summary>The points of each curve.</summary>
    Csv,

    /// <summary>A bare tikzpicture, for a document that loads pgfplots.</summary>
    Pgfplots,
}

/// <summary>A plot.</summary>
public sealed class Figure
{
    private readonly string title = "";

    internal Figure() { }

    /// <summary>A phase portrait.</summary>
    public static Figure PhasePortrait(
        Model model, int order, double? eps = null, IReadOnlyDictionary<string, double>? point = null, string? horizontal = null, string? vertical = null,
        CancellationToken cancellationToken = default) =>
        throw new ModelException(null, "figures are not available yet");

    /// <summary>The errors of a check.</summary>
    public static Figure Errors(NumericalCheck check) => throw new ModelException(null, "figures are not available yet");

    /// <summary>Writes the figure.</summary>
    public void Write(TextWriter writer, FigureFormat format) => writer.Write(title);
}
