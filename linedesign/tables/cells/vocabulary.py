"""What people call our tables, columns, settings and choices in English, German and French."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

_BRACKETS = re.compile(r"[(\[（［]([^()\[\]（）［］]*)[)\]）］]")


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """A heading without case, accents, spaces, punctuation or anything in brackets."""
    plain = unicodedata.normalize("NFKD", _BRACKETS.sub("", text[:200]).casefold())
    letters = "".join(character for character in plain if character.isalnum() or character == "#")
    # Vorgänger is also typed Vorgaenger.
    return re.sub("([aou])e", r"\1", letters)


def bracketed(text: str) -> str:
    """What a heading says in brackets: the `s` of `Time (s)`, but not that of `Predecessor(s)`."""
    found = _BRACKETS.findall(text[:200])
    return str(found[-1]).strip() if found else ""


def keys(words: str) -> frozenset[str]:
    return frozenset(key(word) for word in words.split(","))


def _index(synonyms: Mapping[str, str]) -> dict[str, str]:
    return {each: name for name, words in synonyms.items() for each in keys(f"{name},{words}")}


def _labelled(words: str) -> str:
    """`Block` is also `Block ID`, `Block name`, `Block-Nr.` and `N° bloc`."""
    forms: tuple[str, ...] = (
        "{}",
        "{} id",
        "{} no",
        "{} nr",
        "{} #",
        "{} number",
        "{} nummer",
        "{} name",
        "{} code",
    )
    forms += ("n° {}", "no {}", "code {}", "nom {}", "id {}")
    return ",".join(form.format(word) for word in words.split(",") for form in forms)


_PRODUCT = _labelled("product,variant,model,part,produkt,variante,modell,teil,produit,modèle,pièce")
_PRODUCTS = "products,variants,models,parts,produkte,varianten,modelle,teile,produits,variantes,modèles"
_OPERATION = _labelled(
    "operation,op,task,step,activity,element,work element,job,"
    "arbeitsgang,arbeitsvorgang,vorgang,arbeitsschritt,aufgabe,ag,avo,tâche,étape"
)
_OPERATIONS = (
    "operations,ops,tasks,steps,activities,work elements,operation list,operation ids,"
    "operationen,arbeitsgänge,arbeitsvorgänge,vorgänge,arbeitsschritte,aufgaben,tâches,étapes"
)
_BLOCK = _labelled(
    "block,head,spindle head,multi-spindle head,kopf,spindelkopf,bohrkopf,mehrspindelkopf,"
    "bloc,tête,tête multibroche,tête d'usinage"
)
_BLOCKS = (
    "blocks,heads,spindle heads,multi-spindle heads,blöcke,köpfe,spindelköpfe,bohrköpfe,mehrspindelköpfe,"
    "blocs,têtes,têtes multibroches,têtes d'usinage"
)
_TIME = (
    "duration,task time,operation time,block time,head time,processing time,process time,machining time,"
    "standard time,cycle time,zeit,dauer,bearbeitungszeit,vorgabezeit,ausführungszeit,temps,durée,"
    "temps opératoire,temps d'usinage"
)
_COST = "costs,price,block cost,head cost,unit cost,unit price,investment,kosten,preis,investition,coût,coûts,prix"
_STATION = _labelled("station,workstation,arbeitsstation,poste,poste de travail")
_DESCRIPTION = "desc,beschreibung,bezeichnung,benennung,désignation,libellé"
_PREDECESSORS = (
    "predecessor,predecessors,immediate predecessor,immediate predecessors,direct predecessors,pred,preds,"
    "preceded by,preceding tasks,preceding task,precedence,depends on,dependencies,must follow,vorgänger,"
    "direkte vorgänger,direkter vorgänger,prédécesseur,prédécesseurs,prédécesseurs immédiats,antécédent,"
    "antécédents,antériorités,tâches antérieures"
)
_SUCCESSORS = (
    "successor,successors,immediate successor,immediate successors,direct successors,followed by,followers,"
    "nachfolger,direkte nachfolger,successeur,successeurs"
)

TABLE_NAMES = _index(
    {
        "line": "settings,line settings,parameters,linie,einstellungen,parameter,ligne,paramètres,réglages",
        "products": f"{_PRODUCTS},product,demand,family,produkt,bedarf,produit,demande",
        "operations": f"{_OPERATIONS},operation,arbeitsplan,gamme",
        "precedence": f"{_PREDECESSORS},precedences,precedence relations,arcs,vorrang,vorranggraph,"
        "vorrangbeziehungen,reihenfolge,antériorité",
        "blocks": f"{_BLOCKS},block,catalogue,catalog,price list,katalog,preisliste",
        "head_types": "head type,kopftypen,types de têtes",
        "times": "times by product,zeiten,zeiten je produkt,temps par produit",
        "inclusions": "inclusion,same station,inklusionen,inklusion,einschlüsse,gleiche station,même poste",
        "exclusions": "exclusion,incompatibilities,exklusionen,exklusion,ausschlüsse,incompatibilités",
        "installed": "installed line,installed blocks,installed heads,existing line,installiert,bestand,"
        "installé,installés,existant",
        "stages": "stage,clampings,aufspannungen,posages",
        "stops": "breakdowns,störungen,arrêts",
    }
)

# Besides the schema's columns, a sheet may have these two, which become rows of the precedence table.
_NEIGHBOURS = {"predecessors": _PREDECESSORS, "successors": _SUCCESSORS}
_COLUMNS = {
    "line": {
        "setting": "settings,parameter,key,property,einstellung,paramètre,réglage",
        "value": "values,wert,valeur",
    },
    "products": {
        "product": f"{_PRODUCT},{_PRODUCTS}",
        "demand": "quantity,qty,volume,annual demand,annual volume,bedarf,nachfrage,menge,stückzahl,"
        "jahresbedarf,demande,quantité",
        "cycle_time": "takt,takt time,cycle,taktzeit,zykluszeit,temps de cycle",
    },
    "operations": {
        "operation": f"{_OPERATION},{_OPERATIONS}",
        "products": f"{_PRODUCTS},{_PRODUCT}",
        "description": _DESCRIPTION,
        "side": "face,seite,côté",
        "kind": "type,operation type,art,verfahren",
        "spindles": "number of spindles,spindeln,broches",
        "time": _TIME,
        "stroke": "hub,course",
        "feed": "feed rate,vorschub,avance",
        "min_feed": "least feed,minimum feed,mindestvorschub,avance minimale",
        "stage": "clamping,aufspannung,posage",
        "tool": "werkzeug,outil",
        "diameter": "dia,tool diameter,durchmesser,diamètre",
        "teeth": "number of teeth,zähnezahl,dents",
        "passes": "number of passes,schnitte",
        "cutting_speed": "vc,schnittgeschwindigkeit,vitesse de coupe",
        "speed": "spindle speed,drehzahl,vitesse de rotation",
        "feed_per_rev": "feed a revolution,feed per revolution,fn",
        "feed_per_tooth": "feed a tooth,fz",
        "power": "leistung,puissance",
        "tool_life": "standzeit,durée de vie",
        **_NEIGHBOURS,
    },
    "precedence": {
        "product": f"{_PRODUCT},{_PRODUCTS}",
        "before": "from,first,earlier,vorher,vor,von,davor,avant,de",
        "after": "to,then,later,nachher,nach,danach,après,vers,à",
        "operation": f"{_OPERATION},{_OPERATIONS}",
        **_NEIGHBOURS,
    },
    "blocks": {
        "block": f"{_BLOCK},{_BLOCKS}",
        "operations": f"{_OPERATIONS},{_OPERATION}",
        "time": _TIME,
        "cost": _COST,
        "use": "usage,pin,verwendung,einsatz,utilisation",
        "station": f"{_STATION},fixed station,feste station",
        "description": _DESCRIPTION,
        "head_type": "kopftyp,type de tête",
    },
    "head_types": {
        "head_type": "type,kopftyp,typ,type de tête",
        "cost": f"{_COST},base cost,base price,grundpreis",
        "kinds": "kind,arten,verfahren",
        "spindle_cost": "cost per spindle,price per spindle,spindle price,spindelkosten,coût par broche",
        "max_spindles": "most spindles,maximum spindles,max spindeln,broches max",
        "extra_time": "nebenzeit,temps annexe",
        "description": _DESCRIPTION,
        "max_power": "most power,maximum power,max leistung,puissance max",
        "on_turret": "on a turret,auf revolver,sur tourelle",
    },
    "stages": {
        "stage": "clamping,aufspannung,posage",
        "sides": "faces,seiten,côtés",
        "cost": _COST,
        "new_clamping": "neue aufspannung,nouveau posage",
        "description": _DESCRIPTION,
    },
    "stops": {
        "stop": "name,störung,arrêt",
        "at": "at each,an,à",
        "only": "nur,seulement",
        "mtbf": "mean time between",
        "parts": "parts between,teile,pièces",
        "duration": "mttr,dauer,durée",
        "cost": _COST,
    },
    "times": {"block": f"{_BLOCK},{_BLOCKS}", "product": f"{_PRODUCT},{_PRODUCTS}", "time": _TIME},
    "inclusions": {
        "product": f"{_PRODUCT},{_PRODUCTS}",
        "operations": f"{_OPERATIONS},{_OPERATION}",
        "scope": "portée",
    },
    "exclusions": {
        "blocks": f"{_BLOCKS},{_BLOCK}",
        "operations": f"{_OPERATIONS},{_OPERATION}",
        "sides": "faces,seiten,côtés",
        "scope": "portée",
    },
    "installed": {
        "block": f"{_BLOCK},{_BLOCKS}",
        "station": _STATION,
        "move_cost": "moving cost,relocation cost,umbaukosten,umsetzkosten,coût de déplacement",
        "removal_cost": "dismantling cost,ausbaukosten,demontagekosten,coût de retrait,coût de démontage",
        "copies": "kopien",
        "buffer": "puffer,stock tampon",
    },
    "tasks": {
        "operation": f"{_OPERATION},{_OPERATIONS}",
        "time": f"{_TIME},task length",
        "description": f"{_DESCRIPTION},task description",
        "products": f"{_PRODUCTS},{_PRODUCT}",
        "outline": "outline number,outline level,wbs",
        "sequence": "seq",
        "batch": "batch size,parts per cycle,pieces per cycle,stück pro zyklus,teile pro zyklus",
        **_NEIGHBOURS,
    },
    "plan": {
        "operation": f"{_OPERATION},{_OPERATIONS}",
        "description": _DESCRIPTION,
        "products": f"{_PRODUCTS},{_PRODUCT}",
        "side": "face",
        "feature": f"{_labelled('feature,hole')},entité",
        "kind": "type,operation type,art",
        "tool": "cutter",
        "spindles": "number of tools,count,hole count,hole qty,spindle count,spindle qty",
        "stroke": "travel",
        "passes": "cuts",
        "feed": "feed rate",
        "feed_per_rev": "fn",
        "feed_per_tooth": "fz,chip load",
        "min_feed": "least feed,minimum feed,lowest feed,slowest feed,min feed rate,mindestvorschub,avance minimale",
        "speed": "spindle speed",
        "cutting_speed": "vc",
        "diameter": "dia",
        "teeth": "flutes",
        "pitch": "thread pitch",
        "power": "leistung",
        "time": _TIME,
        "stage": "clamping,setup",
        "sequence": "seq",
        "predecessors": f"{_PREDECESSORS},after op,after ops,after operation,after operations,comes after",
        "successors": _SUCCESSORS,
    },
    "layout": {
        "station": _STATION,
        "position": "pos,order,sequence,reihenfolge,ordre",
        "copies": "number of copies",
        "buffer": "buffer places,puffer",
        "head_type": "head type,kopftyp",
        "block": f"{_BLOCK},{_BLOCKS}",
        "operations": f"{_OPERATIONS},{_OPERATION}",
        "step": "activation step",  # Last, as elsewhere the word stands for an operation.
    },
}
COLUMN_NAMES = {role: _index(columns) for role, columns in _COLUMNS.items()}
"""For each table, for a task table, a process plan and a line's layout: the column that a heading stands for."""

IDENTIFIERS = keys("id,no,nr,n°,#,number,nummer,numéro,code,ref,référence,name,nom")
"""Headings that name a table's own entries, where no heading says so more clearly."""
OWN_ENTRIES = {"products": "product", "blocks": "block", "head_types": "head_type", "installed": "block"}
"""The column that such a heading stands for."""
OWN_ENTRIES |= dict.fromkeys(("operations", "precedence", "tasks", "plan"), "operation")

SETTING_NAMES = _index(
    {
        "name": "project,project name,title,projekt,projektname,nom,projet",
        "station_cost": "cost per station,cost of a station,station price,stationskosten,kosten pro station,"
        "kosten je station,coût station,coût de station,coût par station,coût d'une station,coût du poste",
        "max_stations": "maximum stations,most stations,maximum number of stations,max number of stations,"
        "max stationen,maximale stationen,maximale stationszahl,stations max,nombre max de stations",
        "max_blocks_per_station": "max heads per station,maximum blocks per station,most heads on a station,"
        "maximum heads per station,max blöcke pro station,max köpfe pro station,max blöcke je station,"
        "blocs max par station,max blocs par station,têtes max par station",
        "period": "planning period,available time,periode,zeitraum,planungszeitraum,horizon",
        "availability": "uptime,verfügbarkeit,disponibilité",
        "period_use": "use of the period,periodennutzung,utilisation de la période",
        "transfer_time": "transport time,transferzeit,transportzeit,temps de transfert",
        "idle_blocks": "idle heads,leerlaufende köpfe,blocs inactifs",
        "partial_blocks": "partly used heads,partly used blocks,teilnutzung,blocs partiels",
        "activation": "aktivierung",
        "max_sides_per_station": "most units on a station,max units per station",
        "max_heads_per_side": "most heads on a turret,max heads per turret",
        "unit_cost": "cost per unit,einheitenkosten",
        "turret_cost": "revolverkosten,coût de tourelle",
        "index_time": "indexing time,schaltzeit,temps d'indexage",
        "heads_mix_products": "heads for unlike products",
        "min_feed_share": "least share of a feed",
        "max_copies": "most copies of a station,maximum copies,max kopien,copies max",
        "split_cost": "splitting cost,verzweigungskosten",
        "max_buffer": "most places of a buffer,max puffer",
        "buffer_cost": "cost per buffer,pufferkosten",
        "buffer_place_cost": "cost of a place,cost per place",
        "write_off": "write-off periods",
        "interest": "interest a period",
        "running_cost": "running cost a period",
        "station_running_cost": "running cost a station",
        "cnc_cost": "price of a centre",
        "cnc_running_cost": "running cost a centre",
        "cnc_availability": "availability of a centre",
        "cnc_tool_change": "tool change on a centre",
        "cnc_move_time": "move to a hole",
        "cnc_load_time": "loading a centre",
        "cnc_feed_factor": "feed factor of a centre",
        "offer_from": "offered by",
        # Not by their labels: a sheet with a "Customer" or a "Price" is no table of settings.
        **{f"offer_{word}": f"offer {word}" for word in ("customer", "number", "date", "price", "margin", "terms")},
        "offer_scope": "offer scope",
        "offer_exclusions": "offer exclusions",
        "station_pitch": "station pitch",
        "unit_length": "unit length",
        "time_unit": "time units,unit of time,zeiteinheit,unité de temps",
        "currency": "währung,devise,monnaie",
        "format_version": "formatversion,version du format",
    }
)

CHOICES = _index(
    {
        "yes": "y,true,1,ja,wahr,oui,vrai",
        "no": "n,false,0,nein,falsch,non,faux",
        "must": "required,always,muss,immer,obligatoire,toujours",
        "never": "banned,forbidden,nie,niemals,jamais,interdit",
        "each": "einzeln,chacun",
        "shared": "gemeinsam,partagé,partagée",
        "skip": "überspringen,sauter",
        "run": "laufen,tourner",
        "sequential": "sequenziell,sequentiell,nacheinander,séquentiel,séquentielle",
        "parallel": "gleichzeitig,parallèle",
        "mixed": "gemischt,mixte",
        "by_side": "je seite,par côté",
        "station": "poste",
        "head": "kopf,tête",
        "turret": "revolver,tourelle",
        "tool": "werkzeug,outil",
    }
)
ALL_PRODUCTS = keys("all,alle,tous,toutes")
UNIT_HEADINGS = keys("unit,units,time unit,currency,einheit,zeiteinheit,währung,unité,devise")
TOTAL = re.compile(
    r"(grand |sub-?|sous-)?(totals?|totaux|sum|summe|somme|gesamt(summe|zeit|kosten)?|zwischensumme|Σ)"
    r"( (time|cost|demand|général|work content))?\s*:?",
    re.IGNORECASE,
)
