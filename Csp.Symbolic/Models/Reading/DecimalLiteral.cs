using System.Globalization;
using System.Numerics;
using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Models;

/// <summary>Reads numbers such as 12, .5, 80. and 1e-9 exactly.</summary>
internal static class DecimalLiteral
{
    /// <summary>The length of the unsigned number that starts the text, or 0 if none does.</summary>
    public static int Measure(ReadOnlySpan<char> text)
    {
        var end = SkipDigits(text, 0);
        if (end < text.Length && text[end] == '.')
        {
            end = SkipDigits(text, end + 1);
        }

        if (text[..end] is "" or ".")
        {
            return 0;
        }

        var exponent = text[end..] is ['e' or 'E', '+' or '-', ..] ? end + 2 : end + 1;
        return text[end..] is ['e' or 'E', ..] && SkipDigits(text, exponent) > exponent ? SkipDigits(text, exponent) : end;
    }

    /// <summary>The value of a text that <see cref="Measure"/> accepts whole.</summary>
    public static Rational Parse(ReadOnlySpan<char> text, SourcePosition at)
    {
        var mark = text.IndexOfAny('e', 'E');
        var mantissa = mark < 0 ? text : text[..mark];
        var exponent = 0;
        if ((mark >= 0 && !int.TryParse(text[(mark + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent))
            || Math.Abs((long)exponent) > ReaderLimits.DecimalExponent || mantissa.Length > ReaderLimits.Digits)
        {
            throw new LimitExceededException(
                at, $"this number is past the limits of {ReaderLimits.Digits} digits and an exponent of {ReaderLimits.DecimalExponent}");
        }

        var point = mantissa.IndexOf('.');
        var figures = point < 0 ? mantissa : string.Concat(mantissa[..point], mantissa[(point + 1)..]);
        var digits = BigInteger.Parse(figures, NumberStyles.None, CultureInfo.InvariantCulture);
        exponent -= point < 0 ? 0 : mantissa.Length - point - 1;
        return exponent >= 0 ? digits * BigInteger.Pow(10, exponent) : new Rational(digits, BigInteger.Pow(10, -exponent));
    }

    private static int SkipDigits(ReadOnlySpan<char> text, int index)
    {
        while (index < text.Length && char.IsAsciiDigit(text[index]))
        {
            index++;
        }

        return index;
    }
}
