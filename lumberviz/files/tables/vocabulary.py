"""The words of the trade in English, German, French, Dutch, Swedish, Finnish and Spanish.

Each entry is a list of phrases with commas between. Letter case, accents and punctuation do not
count. Among headers the surest comes first, and one after a `|` is a guess, which holds only when
a unit comes with it.
"""

_LENGTH = "länge, longueur, lengte, längd, pituus, largo, longitud"
_DIAMETER = "durchmesser, diamètre, doorsnede, läpimitta, halkaisija, diámetro"
_TREE = (
    "baum, baum nr, baumnummer, stamm, stamm nr, stammnummer, arbre, n arbre, no arbre, tige, "
    "boom, boom nr, boomnummer, stam, stam nr, träd, träd nr, trädnummer, puu, puu nro, runko, "
    "árbol, n árbol, no árbol, fuste"
)
_PIECES = (
    "count, pcs, pieces, qty, quantity, no of pieces, number of pieces, anzahl, stück, stückzahl, "
    "stk, menge, quantité, qté, aantal, stuks, antal, kpl, määrä, lukumäärä, cantidad, piezas"
)

HEADERS = {
    "height": "height, heights, height above ground, position, distance, höhe, messhöhe, hauteur, "
    f"hoogte, höjd, mäthöjd, korkeus, mittauskorkeus, altura | h, hi, hx, z, length, {_LENGTH}",
    "diameter": f"diameter, diameters, diameter 1, diam, dia, {_DIAMETER}, durchmesser 1, "
    "diamètre 1, läpimitta 1, diámetro 1 | d, di, dx, dib, dob, dub, d 1, ø, lpm",
    "diameter2": "diameter 2, diam 2, dia 2, durchmesser 2, diamètre 2, läpimitta 2, diámetro 2"
    " | d 2",
    "x": "x, centre x, center x",
    "y": "y, centre y, center y",
    "cull_from": "cull from",
    "cull_to": "cull to",
    "tree": "tree, tree id, tree no, tree number, stem, stem id, stem no, stem number, id, "
    + _TREE,
    "species": "species, tree species, wood species, wood, spp, sp, specie, holzart, baumart, "
    "essence, espèce, houtsoort, boomsoort, träslag, trädslag, puulaji, especie, madera",
    "log": "log, log no, log number, log id, tag, tag no, tag number, ticket, name, id, no, nr, "
    "tree, tree id, tree no, stem, stem no, bloch, grume, n grume, bille, billon, stock nr, tukki, "
    f"tukki nro, troza, {_TREE}, nummer, numéro, nro",
    "top": "top, top diameter, top diam, top dia, top end, small end, small end diameter, "
    "small end diam, small end dia, small diameter, sed, scaling diameter, scale diameter, zopf, "
    "zopfdurchmesser, fin bout, petit bout, diamètre fin bout, diamètre petit bout, topdiameter, "
    "topp, toppdiameter, latva, latvaläpimitta, diámetro menor, punta delgada, "
    f"diameter, diam, dia, {_DIAMETER} | d, dib, ø",
    "butt": "butt, butt diameter, butt diam, butt dia, butt end, large end, large end diameter, "
    "large end diam, large end dia, large diameter, big end, led, stockdurchmesser, "
    "fußdurchmesser, gros bout, diamètre gros bout, voetdiameter, rot, rotdiameter, tyvi, "
    "tyviläpimitta, diámetro mayor, punta gruesa",
    "log_length": f"length, log length, len, lgth, {_LENGTH}, stammlänge | l",
    "count": f"{_PIECES}, logs, no of logs, number of logs",
    "cost": "cost, log cost, cost each, cost per log, kosten, coût, kostnad, kustannus, coste, "
    "costo",
    "sweep": "sweep, krümmung, flèche, courbure, kromming, krok, lenkous, curvatura",
    "name": "name, product, product name, piece, item, description, label, article, code, part, "
    "item description, product description, bezeichnung, produkt, artikel, beschreibung, "
    "désignation, produit, nom, libellé, naam, omschrijving, benämning, namn, beskrivning, tuote, "
    "nimi, nimike, kuvaus, nombre, producto, descripción, artículo",
    "thickness": "thickness, thick, thk, sawn thickness, thicknesses, stärke, dicke, épaisseur, "
    "dikte, tjocklek, paksuus, vahvuus, espesor, grosor, grueso, höhe, hauteur | t, ép",
    "width": "width, wide, sawn width, widths, breite, largeur, breedte, bredd, leveys, ancho, "
    "anchura | w, b, larg",
    "length": f"length, len, long, lengths, lgth, {_LENGTH}, längen, longueurs, lengtes, längder, "
    "pituudet, largos, available lengths | l",
    "value": "value, price, unit price, worth, preis, prijs, pris, prix, hinta, precio",
    "size": "size, section, dimension, dimensions, cross section, sizes, nominal size, "
    "querschnitt, abmessung, abmessungen, maße, maß, afmeting, afmetingen, maat, kopmaat, mått, "
    "storlek, koko, mitat, medida, medidas, sección, escuadría, dimensiones",
    "grade": "grade, quality, qualität, güte, güteklasse, sortierung, qualité, choix, kwaliteit, "
    "kvalitet, laatu, calidad",
    "per": "per, price per, price unit, uom, u m, um, unit, units, unit of measure, basis, "
    "price basis, priced per, priced by, sold by, sold per, pricing unit, einheit, preiseinheit, "
    "me, unité, eenheid, enhet, yksikkö, unidad",
    "kind": "kind",
    "grain": "grain, grain orientation, ring orientation, jahrringlage, jahrringstellung, débit, "
    "zaagwijze, årsringsläge, sahaustapa, veta",
    "heart": "heart, pith, herz, kern, cœur, coeur, hart, märg, sydän, ydin, corazón, médula",
    "place": "place, place in log, position in log, lage im stamm, plaats in stam, läge i stock, "
    "paikka tukissa, place dans la grume, posición en la troza",
    "nominal_thickness": "nominal thickness",
    "nominal_width": "nominal width",
    "wane": "wane, wane percent, baumkante, flache, wankant, vankant, vajaasärmä, gema",
    "enabled": "enabled, aktiv, actif, actief, käytössä, activo",
    "wanted": "wanted, needed, required, ordered, at least, qty wanted, qty needed, qty required, "
    "qty ordered, quantity wanted, quantity needed, quantity required, quantity ordered, "
    "pieces wanted, pieces needed, pcs needed, order qty, order quantity, bedarf, bestellt, "
    "bestellmenge, benötigt, mindestens, commandé, quantité commandée, besoin, au moins, besteld, "
    "nodig, gevraagd, minstens, beställt, behov, minst, tilattu, tarve, vähintään, "
    f"cantidad pedida, necesario, al menos, {_PIECES}, qty pcs, quantity pcs, no off, quan, qnty, "
    "pièces, nombre de pièces, min, minimum, min qty, min pcs, mínimo",
    "most": "most, at most, no more than, max qty, max quantity, max pcs, max pieces, max count, "
    "maximum quantity, höchstens, höchstmenge, au plus, quantité maximale, hoogstens, maximaal, "
    "högst, max antal, enintään, enimmäismäärä, como máximo, cantidad máxima, max, maximum, "
    "maximal, máximo",
}
# What stands between a header and its unit.
BEFORE_UNIT = "in, en, i"
# Any header that holds one of these may be the price, unless it holds one of the next.
PRICE_WORDS = (
    "price, prices, priced, pricing, preis, preise, einzelpreis, stückpreis, nettopreis, "
    "verkaufspreis, prix, tarif, prijs, prijzen, stukprijs, pris, priser, styckpris, hinta, "
    "hinnat, yksikköhinta, precio, precios"
)
NOT_THE_PRICE = (
    "total, ext, extended, amount, list, code, date, add, extra, surcharge, delivery, freight, "
    "planing, drying, sawing, milling, discount, zuschlag, aufpreis, supplément, toeslag, tillägg"
)
#: Headers that may as well count what is in stock.
PLAIN_COUNTS = f"{_PIECES}, qty pcs, quantity pcs, quan, qnty, pièces, min, minimum, max, maximum"
ORDER_WORDS = "wanted, most, needed, order, ordered, qty, quantity"
# These do not say that it is pieces that are counted.
AMOUNTS = "qty, quantity, quan, qnty, menge, bestellmenge, quantité, qté, määrä, cantidad"
NO_MOST = "any, all, no limit, unlimited, beliebig, illimité, onbeperkt, obegränsat, sin límite"
CURRENCIES = "eur usd gbp cad aud nzd chf sek nok dkk pln czk jpy brl zar dfl fl kr zł kč"
PER = "per, pro, je, par, por, le, la, au, by the"
FILLER = "in, of, one, a, euro, euros, dollars, ht, ttc, net, netto"
BASES = {
    "piece": "piece, pieces, pc, pcs, pce, each, ea, unit, board, stk, st, stck, stück, unité, u, "
    "stuk, stuks, styck, kpl, kappale, pieza, pza, unidad, ud",
    "m3": "m 3, cbm, cubic metre, cubic meter, cu m, kubikmeter, mètre cube, kuub, kubieke meter, "
    "kbm, kuutio, kuutiometri, metro cúbico",
    "m": "m, lm, rm, lfm, metre, meter, running m, running metre, running meter, linear m, "
    "linear metre, linear meter, lineal metre, lin m, lfdm, lfd m, laufmeter, laufender meter, ml, "
    "mètre linéaire, m 1, strekkende meter, lpm, löpmeter, jm, juoksumetri, metri, metro, "
    "metro lineal",
    "ft": "ft, lf, foot, running ft, running foot, linear ft, linear foot, lin ft, lineal foot, "
    "lineal ft, linear feet, lnft, lft, l f, pied linéaire",
    "bf": "bf, bd ft, bdft, fbm, board foot, board feet, board ft, bft, b f, bd foot, pmp, "
    "pie tablar",
    "mbf": "mbf, mfbm, thousand, 1000 bf, 1000 bd ft, 1 000 bd ft, 1000 board feet, 1 000 bf, "
    "1 000 board feet, thousand board feet, m bf, m bd ft, mbm, mpmp, 1000, 1 000, 1000 fbm",
}
# A price per one of these cannot be used, and must not pass for a price per piece.
OTHER_BASES = (
    "m 2, qm, sqm, sq m, sq ft, sqft, sf, msf, mlf, square foot, square feet, square metre, "
    "square meter, cu ft, cubic foot, cubic feet, cft, ft 2, ft 3, kg, lb, ton, tonne, pack, "
    "bundle, pallet, lift, cord, dozen, hundred, 100, 1000 lf, 1 000 lf, thousand lineal feet, "
    "thousand linear feet, 1000 pcs, 1000 pieces"
)
# These need no "per" before them.
PLAIN_BASES = (
    "each, ea, mbf, mfbm, bf, bd ft, bdft, board foot, board feet, thousand board feet, lf, "
    "linear foot, lineal foot, running foot, lin ft, m 3, cbm, cubic metre, cubic meter, "
    "kubikmeter, lfm, lpm, laufmeter, löpmeter, running metre, linear metre, m 2, qm, sq ft, "
    "square foot, mlf, msf"
)
NO_PRICE = (
    "call, ask, quote, quoted, request, inquire, enquire, contact, poa, por, p o a, tbd, tba, "
    "n a, na, none, sold out, out of stock, unavailable, not available, market, special order, "
    "discontinued, anfrage, a a, ausverkauft, demande, devis, consulter, n c, aanvraag, n v t, "
    "förfrågan, begäran, offert, ring, kysy, pyydä, sopimuksen, consultar, agotado"
)
RANDOM = (
    "rw, r w, random, random width, random widths, rdm, fallend, fallende breiten, fallande, "
    "largeurs variables, variable"
)
OR_MORE = "+, & up, and up, & wider, and wider, &wdr, & wdr, or wider, plus"
RANGE = "to, thru, through, bis, à, a, tot, t/m, till"
AND = "and, or, und, oder, et, ou, en, of, och, eller, ja, tai, y, o"
YES = "yes, y, true, on, 1, x, ja, oui, kyllä, sí"
NO = "no, n, false, off, 0, nein, non, nee, nej, ei"
TOTALS = (
    "total, totals, grand total, sum, summe, summa, totaal, yhteensä, gesamt, totalt, suma, "
    "subtotal"
)
NOTES = "note, notes, nb, hinweis, remarque, let op, obs, huom, nota"
SPECIES = (
    "pine, spruce, fir, larch, tamarack, hemlock, cedar, cypress, redwood, douglas, spf, syp, "
    "oak, ash, beech, birch, maple, cherry, walnut, poplar, aspen, alder, elm, hickory, basswood, "
    "chestnut, locust, sycamore, butternut, willow, yew, teak, mahogany, eucalyptus, "
    "kiefer, fichte, tanne, lärche, douglasie, eiche, esche, buche, birke, ahorn, kirsche, "
    "nussbaum, pappel, erle, pin, épicéa, sapin, mélèze, chêne, frêne, hêtre, bouleau, érable, "
    "merisier, noyer, peuplier, châtaignier, grenen, vuren, lariks, eiken, essen, beuken, berken, "
    "furu, tall, gran, lärk, ek, bok, björk, mänty, kuusi, lehtikuusi, tammi, koivu, haapa, "
    "pino, abeto, alerce, roble, fresno, haya, abedul, nogal, chopo, castaño"
)
# Words of a section's heading that name no species.
GOODS = (
    "board, boards, timber, timbers, lumber, beam, beams, post, posts, plank, planks, slab, slabs, "
    "stud, studs, siding, decking, fencing, flooring, framing, dimension, dimensional, stock, "
    "rough, sawn, cut, green, dry, dried, kiln, air, kd, planed, grade, inch, and, sold, all, "
    "bretter, bohlen, kantholz, balken, latten, schnittholz, planches, madriers, poutres, "
    "planken, brädor, plankor, reglar, laudat, lankut, tablas, tablones, vigas"
)
# For each choice: words that say it wherever they stand, and those that do only in its own column.
CUT_WORDS = {
    "grain": {
        "flat": (
            "flatsawn, flat sawn, plainsawn, plain sawn, flat grain, flat cut, plain cut, "
            "backsawn, back sawn, fladerschnitt, liegende jahrringe, sur dosse, dosse gezaagd, "
            "liggande årsringar, corte tangencial",
            "flat, plain, fs, ps, fg, flader, liegend, dosse, liggande, lape, tangencial",
        ),
        "rift": (
            "rift, riftsawn, rift sawn, rift cut, halbrift, halbrifts, faux quartier, "
            "vals kwartiers, halfkwartiers",
            "rs, halvstående, puolisäteittäinen, semirradial",
        ),
        "quarter": (
            "quartersawn, quarter sawn, quartered, quarter cut, qs, qtr sawn, qsawn, qswo, qsro, "
            "stehende jahrringe, spiegelschnitt, sur quartier, kwartiers gezaagd, "
            "stående årsringar, kvartersågad, säteittäissahattu, corte radial",
            "quarter, qtr, q s, stehend, quartier, kwartiers, stående, säteittäinen, radial",
        ),
    },
    "heart": {
        "free": (
            "fohc, foh, free of heart, free of heart centre, free of heart center, pith free, "
            "free of pith, no pith, kernfrei, herzfrei, markfrei, kerngetrennt, herzgetrennt, "
            "hors coeur, hors cœur, hartvrij, märgfri, märgfritt, sydänvapaa, sin médula",
            "free, frei, vrij, fri, vapaa, libre",
        ),
        "boxed": (
            "boxed heart, box heart, boxed pith, bhc, einstielig, coeur enfermé, cœur enfermé, "
            "ingesloten hart, märgfångad, médula encerrada",
            "boxed, bh, enfermé, ingesloten, sydänkeskeinen, encerrada",
        ),
    },
    "place": {
        "centre": (
            "centre yield, center yield, centre board, center board, centre boards, center boards, "
            "from the cant, hauptware, centrumutbyte, centrumvirke, sydäntavara, pieza central",
            "centre, center, cant, mitte, midden, centrum, keski, centro, central",
        ),
        "side": (
            "side board, side boards, sideboard, sideboards, side yield, seitenware, seitenbrett, "
            "seitenbretter, planche de bord, zijplank, zijplanken, sidobräda, sidobrädor, "
            "sidoutbyte, sivulauta, pintalauta, tabla lateral",
            "side, seite, côté, zij, sida, sivu, lateral",
        ),
    },
}
# These say it too where they are the whole of a grade or a name.
CUTS_AS_GRADES = "quarter, flat, centre, center, side"
ANY = (
    "any, all, either, mixed, mixed grain, n a, beliebig, egal, indifférent, alle, valfri, kaikki, "
    "cualquiera"
)
NEGATIONS = "not, non, no, nicht, pas, niet, ej, inte, ei"
# Grain of two kinds, which no one choice holds.
MIXED = "rift quarter, rift and quarter, rift or quarter, quarter rift, quarter and rift, mixed"
# Where these are not taken as a grain or a heart, they promise what no plan sees to.
CUTS = (
    "quartersawn, quarter sawn, quartered, qs, qtr sawn, rift, riftsawn, rift sawn, flatsawn, "
    "flat sawn, vertical grain, vg, cvg, edge grain, fohc, free of heart, boxed heart, heartwood, "
    "plain sawn, plainsawn, r q, qswo, qsro, side board, centre yield, seitenware, hauptware, "
    "kernfrei, herzfrei, kerngetrennt, sur quartier, hors coeur, kwartiers, märgfri, sydänvapaa"
)
GRADES = "clear, select, fas, premium, prime, rustic, common, utility"
PLAIN_GRADES = "clear, common, standard, utility, construction"
