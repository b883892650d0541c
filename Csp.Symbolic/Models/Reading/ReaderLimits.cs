using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Models;

/// <summary>The limits that every reader enforces before it builds anything large.</summary>
internal static class ReaderLimits
{
    /// <summary>Names, numbers and operators in one file.</summary>
    public const int Tokens = 500_000;

    /// <summary>Decimal digits in one number, with its exponent written out.</summary>
    public const int Digits = Limits.NumberBits * 3 / 10;

    public static LimitExceededException TooDeep(SourcePosition? at) =>
        new(at, $"the formula is nested more deeply than the limit of {Limits.Nesting} levels");

    public static LimitExceededException TooLong(SourcePosition? at) =>
        new(at, $"the model is longer than the limit of {Tokens} names, numbers and operators");
}
