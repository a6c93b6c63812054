namespace Meshwatt.IO.Networks;

/// <summary>
/// Works out the assignments of a MATPOWER case: matrices, and the arithmetic on their columns that converts units.
/// Any other statement could change the network, so it is refused.
/// </summary>
internal sealed class MatlabScript
{
    private const int Deepest = 64;
    private const string Remedy =
        "Meshwatt reads matrices and arithmetic on their columns; load the case in MATLAB or Octave and write it out with savecase";

    /// <summary>
    /// The names that each of MATPOWER's index functions returns, in order, with their values where they do not count on by one.
    /// </summary>
    private static readonly Dictionary<string, (string Name, int Value)[]> Indices = new()
    {
        ["idx_bus"] = Numbered(
            "PQ PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN"
        ),
        ["idx_brch"] = Numbered(
            "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF=14 QF PT QT MU_SF MU_ST ANGMIN=12 ANGMAX "
                + "MU_ANGMIN=20 MU_ANGMAX"
        ),
        ["idx_gen"] = Numbered(
            "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX=22 MU_PMIN MU_QMAX MU_QMIN PC1=11 PC2 QC1MIN QC1MAX "
                + "QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF"
        ),
        ["idx_cost"] = Numbered("PW_LINEAR POLYNOMIAL MODEL=1 STARTUP SHUTDOWN NCOST COST"),
    };

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
    };

    private readonly string path;
    private readonly List<MatlabToken> tokens;
    private readonly Dictionary<string, MatlabMatrix> values = new()
    {
        ["pi"] = Math.PI,
        ["Inf"] = double.PositiveInfinity,
        ["inf"] = double.PositiveInfinity,
        ["NaN"] = double.NaN,
        ["nan"] = double.NaN,
    };
    private string prefix = "mpc.";
    private int at;
    private int depth;

    /// <param name="path">The file, for messages.</param>
    /// <param name="text">What it holds.</param>
    /// <param name="wanted">The fields of the case to work out. Assignments to its other fields are passed over.</param>
    public MatlabScript(string path, string text, IReadOnlyCollection<string> wanted)
    {
        (this.path, tokens) = (path, MatlabTokens.Of(text));
        while (Next is not ("" or "return"))
        {
            Statement(wanted);
        }
    }

    /// <summary>The fields of the case that were passed over.</summary>
    public HashSet<string> OtherFields { get; } = [];

    private string Next => tokens[at].Text;

    /// <summary>A field of the case, or in the first version of the format a variable of that name.</summary>
    public MatlabMatrix? this[string field] => values.GetValueOrDefault(prefix + field) ?? values.GetValueOrDefault(field);

    private static (string, int)[] Numbered(string names)
    {
        var value = 0;
        return
        [
            .. names
                .Split(' ')
                .Select(name => name.Split('='))
                .Select(parts => (parts[0], value = parts.Length > 1 ? (int)Numerals.Plain(parts[1])! : value + 1)),
        ];
    }

    private void Statement(IReadOnlyCollection<string> wanted)
    {
        var first = tokens[at++];
        switch (first.Text)
        {
            case "\n" or ";" or "," or "end" or "endfunction":
                return;
            case "function":
                prefix = tokens[at].IsName && tokens[at + 1].Text == "=" ? Next + "." : prefix;
                SkipStatement();
                return;
            case "define_constants":
                Array.ForEach([.. Indices.Values.SelectMany(names => names)], index => values[index.Name] = index.Value);
                break;
            case "[":
                AssignIndices();
                break;
            case var name when name.StartsWith(prefix, StringComparison.Ordinal) && !wanted.Contains(name[prefix.Length..]):
                if (Next != "=" || tokens[at + 1].Text != "[" || tokens[at + 2].Text != "]")
                {
                    OtherFields.Add(name[prefix.Length..]);
                }

                SkipStatement();
                return;
            case var name when first.IsName && Next is "=" or "(":
                Assign(name);
                break;
            default:
                at--;
                throw Unreadable();
        }

        if (Next is not ("\n" or ";" or "," or ""))
        {
            throw Unreadable();
        }
    }

    private void SkipStatement()
    {
        var line = tokens[at].Line;
        for (var open = 0; open > 0 || Next is not ("\n" or ";" or ""); at++)
        {
            open += Next switch
            {
                "[" or "(" or "{" => 1,
                "]" or ")" or "}" => -1,
                "" => throw new BadInputException(path, line, "a bracket that opens here is never closed; close it"),
                _ => 0,
            };
        }
    }

    private void AssignIndices()
    {
        var names = new List<string>();
        for (; tokens[at].IsName || Next is "," or "~"; at++)
        {
            names.AddRange(Next == "," ? [] : [Next]);
        }

        Expect("]");
        Expect("=");
        foreach (var (name, index) in names.Zip(Indices.GetValueOrDefault(Next) ?? throw Unreadable()))
        {
            values[name] = index.Value;
        }

        at++;
    }

    private void Assign(string name)
    {
        if (Take("="))
        {
            values[name] = Sum(inList: false);
            return;
        }

        var whole = values.GetValueOrDefault(name) ?? throw Mistake($"{Wording.Quote(name)} is not known here; {Remedy}");
        var (rows, columns) = Subscripts(whole);
        Expect("=");
        var part = Sum(inList: false);
        if (!part.IsScalar && (part.Rows.Length, part.Width) != (rows.Length, columns.Length))
        {
            throw Mistake($"the two sides of this assignment differ in size; {Remedy}");
        }

        values[name] = whole = whole.Map(value => value);
        foreach (var (i, j) in rows.SelectMany((_, i) => columns.Select((_, j) => (i, j))))
        {
            whole.Rows[rows[i]][columns[j]] = part.IsScalar ? part.Rows[0][0] : part.Rows[i][j];
        }
    }

    private (int[] Rows, int[] Columns) Subscripts(MatlabMatrix whole)
    {
        Expect("(");
        var rows = Subscript(whole.Rows.Length);
        Expect(",");
        var columns = Subscript(whole.Width);
        Expect(")");
        return (long)rows.Length * columns.Length > (long)whole.Rows.Length * whole.Width
            ? throw Mistake($"these subscripts pick more than the matrix holds; {Remedy}")
            : (rows, columns);
    }

    private int[] Subscript(int size)
    {
        if (Take(":"))
        {
            return [.. Enumerable.Range(0, size)];
        }

        var first = Positions();
        return !Take(":") ? first
            : (first, Positions()) is ([var from], [var to]) ? [.. Enumerable.Range(from, Math.Max(0, to - from + 1))]
            : throw Unreadable();

        int[] Positions()
        {
            values["end"] = size;
            return
            [
                .. Sum(inList: false)
                    .Rows.SelectMany(row => row)
                    .Select(position =>
                        position >= 1 && position <= size && double.IsInteger(position)
                            ? (int)position - 1
                            : throw Mistake(
                                Invariant($"there is no row or column {position} in a matrix that has {size}; correct the subscript")
                            )
                    ),
            ];
        }
    }

    /// <summary>In a list, <c>1 -2</c> is two elements, and <c>1 - 2</c> one.</summary>
    private MatlabMatrix Sum(bool inList)
    {
        var value = Product(inList);
        while (Next is "+" or "-" && !(inList && tokens[at].IsSpaced && !tokens[at + 1].IsSpaced))
        {
            var sign = tokens[at++].Text == "+" ? 1 : -1;
            value = Combine(value, Product(inList), (a, b) => a + (sign * b));
        }

        return value;
    }

    private MatlabMatrix Product(bool inList)
    {
        var value = Signed(inList);
        while (Next is "*" or "/" or ".*" or "./")
        {
            var (sign, other) = (tokens[at++].Text, Signed(inList));
            var isAlgebra = !other.IsScalar && (sign == "/" || (sign == "*" && !value.IsScalar));
            value = isAlgebra
                ? throw Mistake($"this multiplies or divides whole matrices; {Remedy}")
                : Combine(value, other, (a, b) => sign[^1] == '*' ? a * b : a / b);
        }

        return value;
    }

    private MatlabMatrix Signed(bool inList)
    {
        var sign = Sign();
        var value = Primary(inList);
        while (Next == ".^" || (Next == "^" && value.IsScalar))
        {
            at++;
            var (exponentSign, exponent) = (Sign(), Primary(inList));
            value = Combine(value, exponent, (a, b) => Math.Pow(a, exponentSign * b));
        }

        return sign > 0 ? value : value.Map(each => -each);
    }

    private int Sign()
    {
        var sign = 1;
        while (Next is "+" or "-")
        {
            sign *= tokens[at++].Text == "-" ? -1 : 1;
        }

        return sign;
    }

    private MatlabMatrix Primary(bool inList)
    {
        if (++depth > Deepest)
        {
            throw Mistake(Invariant($"brackets are nested more than {Deepest} deep; {Remedy}"));
        }

        MatlabMatrix value;
        if (Next is "(" or "[")
        {
            value = Next == "(" ? Bracketed() : List();
        }
        else if (values.TryGetValue(Next, out var known))
        {
            at++;
            value =
                Next == "(" && !(inList && tokens[at].IsSpaced) && Subscripts(known) is var (rows, columns)
                    ? new([.. rows.Select(row => Array.ConvertAll(columns, column => known.Rows[row][column]))])
                    : known;
        }
        else if (Functions.TryGetValue(Next, out var function))
        {
            at++;
            value = Bracketed().Map(function);
        }
        else
        {
            value = Numerals.Plain(Next) ?? throw Unreadable();
            at++;
        }

        depth--;
        return value;
    }

    private MatlabMatrix Bracketed()
    {
        Expect("(");
        var value = Sum(inList: false);
        Expect(")");
        return value;
    }

    private MatlabMatrix List()
    {
        Expect("[");
        var (rows, lines, row) = (new List<double[]>(), new List<int>(), new List<double>());
        while (true)
        {
            if (Next is not ("]" or ";" or "\n"))
            {
                var isApart = row.Count == 0 || Take(",") || tokens[at].IsSpaced;
                if (Next is not ("]" or ";" or "\n"))
                {
                    row.Add(isApart && Sum(inList: true) is { IsScalar: true } element ? element.Rows[0][0] : throw Unreadable());
                }

                continue;
            }

            if (row.Count > 0)
            {
                rows.Add(
                    rows.Count == 0 || row.Count == rows[0].Length
                        ? [.. row]
                        : throw Mistake(
                            Invariant($"this row has {row.Count} values and the first has {rows[0].Length}; ")
                                + "give every row the same columns, with decimal points and not commas"
                        )
                );
                lines.Add(tokens[at].Line);
                row.Clear();
            }

            if (tokens[at++].Text == "]")
            {
                return new([.. rows]) { Lines = [.. lines] };
            }
        }
    }

    private MatlabMatrix Combine(MatlabMatrix left, MatlabMatrix right, Func<double, double, double> operation) =>
        left.With(right, operation) ?? throw Mistake($"the matrices in this statement differ in size; {Remedy}");

    private bool Take(string text)
    {
        var isNext = Next == text;
        at += isNext ? 1 : 0;
        return isNext;
    }

    private void Expect(string text) => _ = Take(text) ? 0 : throw Unreadable();

    private BadInputException Unreadable() =>
        Mistake(
            Next switch
            {
                "" => "the file ends in the middle of a statement; it may have been cut short",
                "\n" => $"this statement ends too soon; {Remedy}",
                _ => $"{Wording.Quote(Next)} cannot be read here; {Remedy}",
            }
        );

    private BadInputException Mistake(string message) => new(path, tokens[at].Line, message);
}
