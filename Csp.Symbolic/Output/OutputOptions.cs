namespace Csp.Symbolic;

/// <summary>The forms in which a result can be written.</summary>
public enum OutputFormat
{
    /// <summary>Plain text.</summary>
    Text,

    /// <summary>LaTeX that needs amsmath only.</summary>
    Latex,

    /// <summary>One JSON object, for scripts.</summary>
    Json,

    /// <summary>Markdown with LaTeX math.</summary>
    Markdown,

    /// <summary>Formulas for SymPy.</summary>
    SymPy,

    /// <summary>Formulas for Maxima.</summary>
    Maxima,

    /// <summary>Formulas for Mathematica.</summary>
    Mathematica,

    /// <summary>Formulas for Maple.</summary>
    Maple,

    /// <summary>Python functions, on NumPy.</summary>
    Python,

    /// <summary>MATLAB or Octave functions.</summary>
    Matlab,

    /// <summary>Julia functions.</summary>
    Julia,

    /// <summary>C functions.</summary>
    C,
}

/// <summary>How a result is written.</summary>
public sealed record OutputOptions
{
    /// <summary>The form to write.</summary>
    public OutputFormat Format { get; init; }
}
