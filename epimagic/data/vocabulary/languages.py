"""Every word that the reader understands, by language. To add a language, add one entry.

Each value is a regular expression over a label in lower case. Accents are ignored.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Words:
    # Plain words, which settle the order of levels and the role of an axis.
    yes: str = ""
    no: str = ""
    unknown: str = ""  # In place of an answer, a number or a date.
    negation: str = ""  # Before the other level's label: "non-smoker".
    denial: str = ""  # Before anything, it marks the second level: "no side effects".
    affirmation: str = ""  # The "with" of "with rash".
    cases: str = ""
    control: str = ""
    controls: str = ""
    exposed: str = ""
    exposure: str = ""  # Names of the variable that holds the groups.
    outcome: str = ""
    test: str = ""
    truth: str = ""

    # Suggestive words, which only raise an alert.
    group_like: str = ""
    sex: str = ""  # Seldom an outcome.
    harm: str = ""
    other_outcome: str = ""
    before: str = ""
    after: str = ""
    paired: str = ""  # On both axes, it shows that each person was counted twice.

    # Margins and figures that are worked out from the counts.
    total: str = ""
    maybe_total: str = ""  # A total only if the sums bear it out.
    size: str = ""
    denominator: str = ""  # The size of a group, unless the other labels speak against it.
    people: str = ""  # A group or its size.
    maybe_size: str = ""  # As likely the one as the other, so the doubt is refused.
    healthy: str = ""
    out_of: str = ""
    count: str = ""
    share: str = ""
    expected: str = ""
    derived: str = ""
    results: str = ""  # What follows a table in a program's output.
    time: str = ""
    person_time: str = ""

    # Text round the counts.
    numbered: str = ""  # Words that a number follows within a label, as in "Group 1".
    joining: str = ""  # No label ends in one of these.
    caption: str = ""
    crosstab: str = ""  # In the caption that SPSS prints.
    source: str = ""

    # Scales of ordered levels: ">" between ranks, ";" between scales.
    scales: str = ""
    below: str = ""
    above: str = ""


LANGUAGES = {
    "English": Words(
        yes=r"yes|y|true|t|1|\+|\+ve|pos|positive|present|ever|checked",
        no=r"no|n|false|f|0|-|-ve|neg|negative|absent|never|none|unchecked",
        unknown=(
            r"unk(?:nown)?|(?:do not|don'?t) know|dk|nk|n/?[dkr]|unsure|refused|declined|no answer"
            r"|not (?:known|sure|stated|recorded|reported|asked|answered|available|applicable|done)"
        ),
        negation=r"(?:no|not|without|never|did not|didn't|does not) |non[- ]?|not?-|un",
        denial=r"no|not|without|did not|didn't|does not",
        affirmation=r"with|ever|has",
        cases=r"cases?",
        control=r"(?:healthy |matched )?controls?",
        controls=r"controls",
        exposed=r"(?:un|non)?exposed",
        exposure=r"(?:exposure|exposed|treatment)(?: group| arm| status)?",
        outcome=r"cases?|events?|outcome",
        test=r"(?<!\by )test(?!\w| \d)|screen(?:ing)?|pred(?:ict\w*)?|y ?hat|classified",
        truth=r"diseased?|condition|gold|reference|truth|actual|y true|true (?:label|class)\w*",
        group_like=(
            r"drugs?|groups?|arms?|(?:un)?vaccin\w*|\w*therapy|intervention|(?:un)?treated"
            r"|treatments?|(?:non)?smok\w*|(?:non)?drink\w*|alcohol|ate|aspirin|dose|exposure"
            r"|risk factor|diet|variant|helmet|seat ?belt|experimental"
        ),
        sex=r"(?:fe)?males?|(?:wo)?men|boys|girls|sex|gender",
        harm=(
            r"disease[sd]?|ill|illness|sick|dead|died?|deaths?|mortality|\w*cancers?|tumou?rs?"
            r"|\w*infect(?:ed|ions?)|strokes?|infarctions?|heart attacks?|mi|chd|cvd|relapsed?"
            r"|recurrences?|symptoms?|complications?|adverse|side effects?|\w+itis|fractures?"
            r"|injur\w+|pain|fever|rash|diarrh\w+|vomit\w*|nausea|bleed\w*|headaches?|dizziness"
            r"|fatigue|cough|polio|malaria|flu|influenza|covid|sepsis|pneumonia"
            r"|hospitali[sz]\w+|(?:re)?admissions?|defect\w*|malformations?"
        ),
        other_outcome=(
            r"alive|lived|living|surviv\w+|well|healthy|recover\w+|cured?|improve\w+|success\w*|fail\w*"
            r"|respon(?:se|ses|ded|ders?)|remission|pass(?:ed)?|conver(?:ted|sions?)|click\w*"
            r"|purchase[sd]?|sign-?ups?|churn\w*"
            r"|(?:re)?admit(?:ted)?|accepted|rejected|pregnan\w+|discharge[ds]|wins?|orders"
            r"|results?|outcomes?|events?"
        ),
        before=r"before|pre|baseline|pre-?test",
        after=r"after|post|follow-?up|post-?test",
        paired=r"raters?|observers?|readers?|twins?|eyes?|(?:test|time|visit|survey) ?[12ab]",
        total=(
            r"(?:(?:grand|row|column|col|marginal) )*(?:totals?|sums?)"
            r"|tot\.?|σ|∑|margins?|subtotal"
        ),
        maybe_total=r"all|overall|combined|crude|unstratified|pooled|total|both \w+",
        size=(
            r"n|(?:group|sample) size|(?:no\.? |number |n )at risk|out of|denominator"
            r"|(?:total|(?:total )?(?:no\.?|number|n) of) (?:patients|subjects|participants|people)"
        ),
        denominator=(
            r"participants|randomi[sz]ed|enrolled|recruited|analy[sz]ed|assessed|evaluable"
            r"|evaluated|tested|examined|screened|surveyed|sampled|population|pop\.?|sample"
            r"|trials|attempts|impressions|size"
        ),
        people=(
            r"patients|subjects|people|persons|individuals|respondents|inhabitants"
            r"|residents|visitors|visits|users|sessions|views|customers|applicants|students"
            r"|women|men|children|infants|births|deliveries|animals|mice|admissions|operations"
            r"|procedures|samples|cohort|treated|sent"
        ),
        maybe_size=r"all|patients|subjects|at risk",
        healthy=r"healthy.*|well|normal",
        out_of=r"(?:out )?of",
        count=r"n|counts?|freq\.?|frequency|number|no\.|weight|len|size|observed|obs|pop",
        share=r"percent(?:age)?s?|pct|perc",
        expected=r"exp(?:ected)?",
        derived=(
            r"risk|rate|incidence|prevalence|prop(?:ortion)?|odds|ratio|difference|frac|residuals?"
            r"|ppv|npv|sensitivity|specificity|p.?val(?:ue)?|cumulative|chi|x2|χ2?|share"
        ),
        results=(
            r"chi[- ]?(?:sq\w*|2)|chi\^2|chisq|x-squared|χ(?: ?\^?2)?|p[-. ]?values?|fisher'?s"
            r"|mcnemar'?s?|(?:odds|risk|rate|likelihood) ratios?|relative risks?|risk difference"
            r"|kappa|accuracy|point estimates?|confidence (?:intervals?|limits)|statistics for"
            r"|valid cases|cramer'?s|precision +recall|cell contents|frequency missing|sample size"
            r"|sensitivity|tests? (?:of|for)|number of (?:obs|cases in|factors)\w*|measures of"
            r"|degrees of freedom|sample test|expected (?:counts|frequencies|values)"
        ),
        time=r"person|time|years?|months?|weeks?|days?|hours?|pys?|pyrs?|pyears|follow",
        person_time=(
            r"(?:person|patient|participant|wom[ae]n|m[ae]n|child|animal|catheter)s?[- .]?"
            r"(?:time|years?|yrs?|months?|weeks?|days?|hours?)|pys?|pyrs?|pyears|pyar|ptime"
            r"|(?:time|years|months|days) (?:at risk|of follow-?up|of observation)"
        ),
        numbered=(
            r"group|arm|dose|type|stage|grade|class|level|phase|site|study|trial|stratum|set|pair"
            r"|centre|center|visit|day|week|month|year|age|score|face|drug|treatment|ward|school"
            r"|cohort|quartile|table|figure|wave|region|hospital|clinic|category|test|under|over|to"
        ),
        joining=r"the|of|with|without|not|non|in|on|for",
        caption=r"table|tab\.|figure|fig\.",
        crosstab=r"cross ?tabulation",
        source=r"source|notes?|name|dtype|abbreviations?",
        scales=(
            r"none|no|never|absent|nil|zero|non > very low|minimal|trace|lowest|rare(?:ly)?"
            r" > low(?:er)?|mild|light|slight|small|minor|few|short|occasional(?:ly)?|some|partial"
            r" > medium|med|moderate|mid|middle|intermediate|average|normal|sometimes"
            r" > high(?:er)?|severe|heavy|large|major|marked|many|long|often|frequent(?:ly)?"
            r"|regular(?:ly)?|complete|full"
            r" > very (?:high|severe|heavy|large|often)|extreme|highest|always|critical|daily;"
            r"never|non|none|no > former|ex|past|previous > current;"
            r"strongly disagree > disagree > neutral|neither.*|undecided > agree > strongly agree;"
            r"very dissatisfied > dissatisfied > neutral > satisfied > very satisfied;"
            r"very (?:poor|bad) > poor|bad > fair|average > good > very good > excellent;"
            r"much worse > worse > same|unchanged|no change > better|improved > much better;"
            r"infants? > child(?:ren)? > adolescents?|teens? > young(?:er)?|young adults?"
            r" > middle(?:[- ]aged?)?|adults? > old(?:er)?|elderly|seniors?;"
            r"none > primary > secondary > tertiary|higher|university;"
            r"underweight > normal(?: weight)? > overweight > obese;"
            r"never > yearly > monthly > weekly > daily;"
            r"first > second > third > fourth > fifth;"
            r"0 > i > ii > iii > iv > v > vi"
        ),
        below=r"under|below|(?:less|fewer|younger) than|up to|or (?:less|fewer|younger)",
        above=r"over|above|more than|older than|at least|or more|older|plus",
    ),
    "Spanish": Words(
        yes=r"sí|verdadero|positiv[oa]s?|presente",
        no=r"falso|negativ[oa]s?|ausente|nunca|ningun[oa]",
        negation=r"sin ",
        affirmation=r"con",
        cases=r"casos?",
        control=r"(?:grupo (?:de )?)?(?:control(?:es)?|testigos?)",
        controls=r"controles|testigos",
        exposed=r"expuest[oa]s?",
        exposure=r"exposición|tratamiento",
        outcome=r"casos?|eventos?|desenlace",
        test=r"prueba|predicción|predicho",
        truth=r"enfermedad|enferm[oa]s?|referencia|real",
        group_like=r"grupos?|vacuna\w*|tratad[oa]s?|tratamiento|fuma\w*|fármaco|tabaquismo",
        sex=r"hombres|mujeres|sexo|masculino|femenino",
        harm=r"enfermedad|enferm[oa]s?|muert[eoa]s?|fallecid[oa]s?|defunciones|infectad[oa]s?",
        other_outcome=r"san[oa]s?|viv[oa]s?|curad[oa]s?|éxito|fracaso|mejoría|resultado",
        before=r"antes",
        after=r"después",
        total=r"totales|suma",
        maybe_total=r"tod[oa]s|global|ambos",
        size=r"tamaño(?: de (?:la )?muestra)?",
        denominator=r"participantes|población|muestra|aleatorizados|examinados",
        people=r"pacientes|sujetos|personas|habitantes",
        healthy=r"san[oa]s?",
        out_of=r"de",
        count=r"recuento|frecuencia|número|cantidad|n[º°]",
        share=r"porcentaje",
        expected=r"(?:recuento |frecuencia )?esperad[oa]s?",
        derived=r"riesgo|tasa|incidencia|prevalencia|proporción|razón|acumulad[oa]|residuo|valor p",
        results=r"chi[- ]cuadrado|casos válidos",
        time=r"años|meses|días|tiempo",
        person_time=r"personas?[- ](?:años?|tiempo|mes(?:es)?)|años?[- ]personas?",
        numbered=r"grupo|dosis|tipo|estadio|grado|nivel|estrato|día|año|edad",
        caption=r"tabla|cuadro|figura",
        joining=r"de|del|con|sin|la|el",
        crosstab=r"tabla (?:cruzada|de contingencia)|tabulación cruzada",
        source=r"fuente|nota",
        scales=(
            r"ningun[oa]|nunca|no > baj[oa]|leve > medi[oa]|moderad[oa] > alt[oa]|grave|sever[oa]"
            r" > muy (?:alt[oa]|grave)"
        ),
        below=r"menos de|menor(?:es)? de|hasta",
        above=r"más de|mayor(?:es)? de|[oy] más",
    ),
    "Portuguese": Words(
        yes=r"sim|verdadeiro",
        no=r"não|nenhuma?",
        negation=r"não[- ]|sem ",
        denial=r"não",
        affirmation=r"com",
        control=r"(?:grupo (?:de )?)?control[eo]s?",
        controls=r"controlos",
        exposed=r"expost[oa]s?",
        exposure=r"exposição|tratamento",
        outcome=r"desfecho",
        test=r"teste|previsto|predito",
        truth=r"doença|doentes?|padrão[- ]ouro",
        group_like=r"vacina\w*|tratamento|tabagis\w+",
        sex=r"homens|mulheres|feminino",
        harm=r"doença|doentes?|óbitos?|mort[eoa]s?|infetad[oa]s?",
        other_outcome=r"sadi[oa]s?|saudáve(?:l|is)|sucesso|falha|melhora",
        after=r"depois|após",
        total=r"totais|soma",
        denominator=r"população|amostra|randomizados|testados",
        people=r"pessoas|indivíduos",
        healthy=r"sadi[oa]s?|saudáveis",
        out_of=r"em",
        count=r"contagem|frequência|quantidade",
        share=r"p[eo]rcentagem|percentual",
        expected=r"contagem esperada",
        derived=r"risco|taxa|proporção|razão|cumulativa|p-valor",
        results=r"qui[- ]quadrado",
        time=r"tempo",
        person_time=r"pessoas?[- ](?:anos?|tempo|m[eê]s(?:es)?)",
        numbered=r"grau|idade",
        caption=r"tabela|quadro",
        joining=r"com|sem|da|do",
        crosstab=r"tabulação cruzada",
        source=r"fonte",
        scales=(
            r"nenhuma?|nunca|não > baix[oa]|leve > médi[oa]|moderad[oa] > alt[oa]|grave"
            r" > muito (?:alt[oa]|grave)"
        ),
        above=r"mais de|ou mais",
    ),
    "French": Words(
        yes=r"oui|vrai|positifs?|présents?",
        no=r"non|faux|négatifs?|absents?|jamais|aucune?",
        negation=r"pas (?:de |d')?|sans ",
        denial=r"pas|sans",
        affirmation=r"avec",
        cases=r"cas",
        control=r"(?:groupe )?(?:témoins?|contrôles?)",
        controls=r"témoins",
        exposed=r"exposée?s?",
        exposure=r"exposition|traitement",
        outcome=r"cas|événements?",
        test=r"prédit",
        truth=r"maladie|malades?|réel",
        group_like=r"groupes?|traitée?s?|traitement|fumeu\w+|tabac|médicament",
        sex=r"hommes|femmes|sexe",
        harm=r"maladie|malades?|décès|décédée?s?|morts?|infectée?s?",
        other_outcome=r"sains?|vivants?|guéri\w*|succès|échecs?|résultat",
        before=r"avant",
        after=r"après",
        total=r"totaux|somme",
        maybe_total=r"ensemble|tous",
        size=r"effectif total|taille",
        denominator=r"inclus|testés|échantillon|effectifs?",
        people=r"sujets|personnes|habitants",
        healthy=r"sains?",
        out_of=r"sur",
        count=r"effectifs?|nombre|fréquence",
        share=r"pourcentage",
        expected=r"(?:effectifs? )?(?:théoriques?|attendus?)",
        derived=r"risque|taux|rapport|cumulée?",
        results=r"khi[- ](?:deux|carré)|observations valides",
        time=r"années|mois|jours|temps",
        person_time=r"personnes?[- ](?:années?|temps|mois|jours)",
        numbered=r"groupe|stade|niveau|strate|jour|année",
        joining=r"avec|sans|du|des",
        crosstab=r"tableau croisé",
        caption=r"tableau",
        scales=(
            r"aucune?|jamais|non > faible|bas(?:se)?|légere? > moyen(?:ne)?|modérée?"
            r" > élevée?|forte?|haute?|sévère|grave > très .*"
        ),
        below=r"moins de",
        above=r"plus de|(?:et|ou) plus",
    ),
    "German": Words(
        yes=r"ja|wahr|positiv|vorhanden",
        no=r"nein|falsch|negativ|nie|keine?",
        negation=r"nicht[- ]?|kein(?:e[rn]?)? |ohne ",
        denial=r"nicht|kein(?:e[rn]?)?|ohne",
        affirmation=r"mit",
        cases=r"fälle",
        control=r"kontroll(?:en?|gruppe)",
        controls=r"kontrollen",
        exposed=r"(?:un|nicht)?exponiert(?:e[rn]?)?",
        exposure=r"behandlung",
        outcome=r"fälle|ereignis(?:se)?",
        test=r"testergebnis|vorhersage",
        truth=r"krank(?:e|heit)?|erkrankt\w*|goldstandard",
        group_like=r"gruppe|(?:un)?geimpft\w*|impfung|(?:un)?behandelt\w*|\w*raucher\w*|therapie",
        sex=r"männer|frauen|männlich|weiblich|geschlecht",
        harm=r"krank(?:e|heit)?|erkrank\w+|tot|tote|todesfälle|(?:ge|ver)storben\w*|\w*krebs",
        other_outcome=r"gesunde?|überleb\w+|geheilt|(?:miss)?erfolg|ergebnis",
        before=r"vorher|vor",
        after=r"nachher|nach",
        total=r"(?:zeilen|spalten|rand|gesamt)?summen?|(?:ins)?gesamt|gesamtzahl",
        maybe_total=r"alle|zusammen",
        size=r"stichprobengröße|gruppengröße|fallzahl",
        denominator=r"teilnehmer|bevölkerung|getestete?|untersuchte?|stichprobe",
        people=r"patienten|personen|probanden|einwohner",
        healthy=r"gesunde?",
        out_of=r"von",
        count=r"anzahl|häufigkeit",
        share=r"prozente?|anteil",
        expected=r"erwartet\w*",
        derived=r"risiko|inzidenz|prävalenz|kumuliert\w*|residuen|p-wert",
        results=r"chi[- ]quadrat|gültigen fälle",
        time=r"jahre|monate|zeit",
        person_time=r"(?:personen|patienten)(?:jahre|zeit|monate|tage)",
        numbered=r"gruppe|typ|stadium|grad|stufe|jahr|alter",
        caption=r"tabelle|abbildung",
        joining=r"mit|ohne|nicht|keine?",
        crosstab=r"kreuztabelle",
        source=r"quelle|anmerkung",
        scales=r"keine?|nie|nein > niedrig|gering|leicht > mittel|mäßig > hoch|schwer|stark",
        below=r"unter|bis zu|weniger als",
        above=r"über|ab|mehr als|und (?:mehr|älter)",
    ),
    "Italian": Words(
        yes=r"vero|positivi|presenti",
        no=r"negativi|assent[ei]|mai|nessun[oa]",
        negation=r"senza ",
        denial=r"senza",
        cases=r"casi",
        control=r"(?:gruppo di )?controll[oi]",
        controls=r"controlli",
        exposed=r"espost[oaie]",
        exposure=r"esposizione|trattamento",
        outcome=r"casi|eventi|esito",
        test=r"predetto",
        truth=r"malattia|malat[oaie]",
        group_like=r"grupp[oi]|trattat[oaie]|trattamento|farmaco|terapia",
        sex=r"uomini|donne|maschi|femmine|sesso",
        harm=r"malattia|malat[oaie]|morti|decess[oi]|decedut[oaie]|infett[oaie]",
        other_outcome=r"sani|vivi|guarit[oaie]|(?:in)?success[oi]|risultato",
        before=r"prima",
        after=r"dopo",
        total=r"total[ei]|somma",
        maybe_total=r"tutti|complessivo",
        size=r"numerosità",
        denominator=r"partecipanti|popolazione|campione|esaminati",
        people=r"pazienti|soggetti|persone|abitanti",
        healthy=r"sani",
        out_of=r"su|di",
        count=r"conteggio|frequenza",
        share=r"percentuale",
        expected=r"(?:conteggio )?(?:attes[oaie]|previsto)",
        derived=r"rischio|tasso|incidenza|prevalenza|proporzione|cumulat[oa]",
        results=r"chi[- ]quadrato|casi validi",
        time=r"anni|mesi|giorni",
        person_time=r"anni[- ]persona|person[ae][- ](?:ann[oi]|tempo)",
        numbered=r"gruppo|stadio|livello|giorno|anno|età",
        joining=r"senza|di",
        crosstab=r"tavola di contingenza",
        caption=r"tabella",
        scales=(
            r"nessun[oa]|mai|no > bass[oa]|lieve > medi[oa]|moderat[oa] > alt[oa]|grave|elevat[oa]"
            r" > molto .*"
        ),
        below=r"meno di|fino a",
        above=r"più di|oltre|[eo] più",
    ),
    # Beyond these languages, little but the totals is known.
    "Others": Words(
        yes=r"да|是",
        no=r"нет|否",
        total=(
            r"totaal|totalt|i alt|yhteensä|razem|ogółem|celkem|összesen|ukupno|toplam|jumlah|tổng"
            r"|σύνολο|итого|всего|сумма|разом|合計|合计|总计|總計|計|합계|계|전체|รวม|المجموع"
        ),
        out_of=r"из",
    ),
}
