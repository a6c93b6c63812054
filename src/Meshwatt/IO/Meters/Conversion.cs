namespace Meshwatt.IO.Meters;

/// <summary>Settles a file's unit, and turns its values into kW, or into money or kg per kWh.</summary>
/// <param name="Unit">Null where the numbers are taken as they are.</param>
/// <param name="Doubt">What was assumed, if anything.</param>
internal sealed record Conversion(Unit? Unit, string? Doubt = null)
{
    private static readonly Unit Kwh = Unit.Named("kWh")!;

    /// <summary>The unit that a file states: in a column of units, a title or its format, in the heading, or in its name.</summary>
    public static Unit? Stated(Readings readings, Purpose purpose)
    {
        var isRate = purpose == Purpose.Rate || (purpose == Purpose.Any && Headings.IsPrice(readings.Heading));
        return (readings.UnitText is null ? null : Unit.In(readings.UnitText, isRate)) ?? Unit.In(readings.Heading, isRate);
    }

    /// <param name="readings">What the file says.</param>
    /// <param name="rows">Its intervals.</param>
    /// <param name="given">The key <c>unit</c>.</param>
    /// <param name="purpose">What the series is for.</param>
    /// <param name="scale">The key <c>scale</c>; null for a shape, whose size does not matter.</param>
    public static Conversion Of(Readings readings, Intervals rows, Unit? given, Purpose purpose, double? scale)
    {
        if (purpose == Purpose.Number && given is null && scale == 1 && Unit.Speed(readings.Heading) is { } speed)
        {
            return new(speed);
        }

        var stated = purpose == Purpose.Number ? null : Stated(readings, purpose);
        var named = stated is null && purpose != Purpose.Number ? InName(readings.File, purpose) : null;
        if (given is not null)
        {
            return new(
                Fitting(given, readings, purpose, isGiven: true),
                stated is { Kind: not (UnitKind.Volume or UnitKind.Other) }
                && Math.Abs((ToBase(stated, rows) / ToBase(given, rows)) - 1) > 1e-9
                    ? $"it states {stated.Name}, but is read as {given.Name}, as unit says"
                    : null
            );
        }

        if (rows.IsRise && stated is not { Kind: UnitKind.Energy or UnitKind.Volume })
        {
            return scale is null
                ? new(Kwh)
                : throw new BadInputException(
                    $"{readings.File} does not say what its register counts; add unit: kWh, or another unit of energy, beside the file"
                );
        }

        if (scale is null)
        {
            return new(
                stated?.Kind is UnitKind.Energy or UnitKind.Volume
                || (stated is null && (Headings.IsEnergy(readings.Heading) || rows.Step >= Clock.Day))
                    ? Kwh
                    : null
            );
        }

        if ((stated ?? named) is not { } unit)
        {
            if (
                purpose is not (Purpose.Rate or Purpose.Number or Purpose.Power)
                && scale == 1
                && rows.Step == Clock.Hour
                && !Headings.IsBesideLoad(readings.Heading)
                && Unit.Bracketed(readings.Heading) is { } unknown
            )
            {
                return new(
                    null,
                    $"{Wording.Quote(unknown)} in its heading is no unit that is known, so its values are taken as kW; "
                        + "write unit: kW, and as scale the kW in one of its units"
                );
            }

            return
                purpose is Purpose.Rate or Purpose.Number or Purpose.Power
                || rows.Step == Clock.Hour
                || (purpose == Purpose.Any && Headings.IsPrice(readings.Heading))
                ? new(Unit: null)
                : Unstated(readings, rows, scale.Value);
        }

        // A case may convert by hand, with scale, and must not then be converted twice.
        var needed = ToBase(Fitting(unit, readings, purpose, isGiven: false), rows);
        return (scale / needed) switch
        {
            _ when scale == 1 || needed == 1 => new(
                unit,
                named is not null && needed != 1
                    ? $"its values are read as {unit.Name}, as its name says; if they are not, add unit beside the file"
                    : null
            ),
            > 0.995 and < 1.005 => new(
                null,
                Math.Abs(Math.Log10(needed)) > 1.5
                    ? null
                    : $"scale is taken as the conversion from {unit.Name}; if it is meant on top of that, add unit: {unit.Name}"
            ),
            > 0.3 and < 3 when Math.Abs(Math.Log10(needed)) > 1.5 => throw new BadInputException(
                Invariant($"{readings.File} is in {unit.Name}, which is converted by itself, ")
                    + "but scale looks like that conversion too; "
                    + Invariant($"add unit: {unit.Name}, and let scale be {scale / needed:G6}")
            ),
            _ => new(unit),
        };
    }

    /// <summary>The same rows as mean values in Meshwatt's units.</summary>
    public Intervals Apply(Intervals rows)
    {
        if (Unit is null or { Kind: UnitKind.Power, Factor: 1 })
        {
            return rows;
        }

        double PerHour(int row) => Unit.Kind is UnitKind.Energy or UnitKind.Volume ? (double)Clock.Hour / rows.Length(row) : 1;
        return rows with { Values = LargeArray.Of(rows.Count, row => rows.Values[row] * Unit.Factor * PerHour(row)) };
    }

    private static double ToBase(Unit unit, Intervals rows) =>
        unit.Factor * (unit.Kind == UnitKind.Energy ? (double)Clock.Hour / rows.Step : 1);

    /// <summary>A name may speak of anything, so only a plain kW or kWh counts, or a rate that is spelt with "per".</summary>
    private static Unit? InName(string file, Purpose purpose) =>
        Unit.In(Path.GetFileNameWithoutExtension(file)) switch
        {
            { Kind: UnitKind.Rate } rate when purpose is Purpose.Rate or Purpose.Any => rate,
            { Name: "kW" or "kWh" } plain when purpose is not (Purpose.Rate or Purpose.Power) => plain,
            _ => null,
        };

    private static Conversion Unstated(Readings readings, Intervals rows, double scale)
    {
        var question = $"does not say whether its rows of {Clock.Span(rows.Step)} hold kW or kWh";
        var isPower =
            Unit.Bracketed(readings.Heading) is null
            && (
                readings.Heading.Length == 0
                || readings.Stamps is null
                || Headings.Has(readings.Heading, "LOAD POWER DEMAND ELECTRICITY HEAT COOLING LEISTUNG LAST")
            );
        return Math.Abs((scale * rows.Step / Clock.Hour) - 1) < 1e-6 ? new(Unit: null)
            : Headings.IsEnergy(readings.Heading)
            || readings.IsMeter
            || (rows.Step >= Clock.Day && !Headings.Has(readings.Heading, "POWER DEMAND"))
                ? throw new BadInputException(
                    $"{readings.File} {question}; write {{file: ..., unit: kWh}} if each is the energy of its row, "
                        + "as meters give it, or unit: kW for mean power"
                )
            : new(null, isPower ? null : $"it {question}, so they are taken as kW; add unit: kW or unit: kWh beside the file");
    }

    private static Unit Fitting(Unit unit, Readings readings, Purpose purpose, bool isGiven)
    {
        var subject = isGiven ? $"unit is {unit.Name}" : $"{readings.File} is in {unit.Name}";
        var problem = (unit.Kind, purpose) switch
        {
            (_, Purpose.Any) => null,
            (UnitKind.Volume, _) => $"{subject}, whose energy depends on the fuel; "
                + $"write unit: kWh, and as scale the kWh in one {unit.Name} (natural gas has about 10.5 in a m3 and 30 in a ccf)",
            (UnitKind.Other, _) => $"{subject}, which does not settle the real power; "
                + "choose another column, or write unit: kW or unit: kWh and convert with scale",
            (UnitKind.Rate, not Purpose.Rate) =>
                $"{subject}, which is a price or an emission factor, but this series is not; choose another column, or mend unit",
            (not UnitKind.Rate, Purpose.Rate) => $"{subject}, but this series is per kWh; "
                + "choose another column, or write the unit as a rate, such as $/MWh, cents/kWh or lb/kWh",
            _ => null,
        };
        return problem is null ? unit : throw new BadInputException(problem);
    }
}
