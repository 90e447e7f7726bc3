"""What people call the columns that say who a customer is, where, and how to ring them.

Words are in lower case and without accents. A heading's words are joined, less the FILLERS.
"""

PARTS = {
    "name": "name fullname nombre nom nome naam kundenname klantnaam ansprechpartner",
    "first name": "firstname givenname forename vorname prenom voornaam",
    "last name": (
        "lastname surname familyname apellido apellidos nachname cognome sobrenome apelido achternaam"
    ),
    "company": "company companyname business empresa firma societe entreprise azienda bedrijf",
    "address": (
        "address addr fulladdress addressline direccion domicilio adresse anschrift kundenadresse "
        "einsatzadresse einsatzort morada endereco indirizzo adres"
    ),
    "street": (
        "street streetname streetaddress road calle strasse str strassenname rue voie rua logradouro via "
        "straat straatnaam strassehausnummer strassenr callenumero straathuisnummer"
    ),
    "number": (
        "housenumber houseno housenr streetnumber streetno buildingnumber doornumber hausnummer hausnr hnr "
        "huisnummer huisnr civico numerocivico ncivico numerorue numerovoie portal"
    ),
    "bare number": "number no nr num numero n nummer",  # the house's, if there is a street
    "flat": "flat apartment apt suite piso appartement wohnung interno complemento",
    "postcode": (
        "postcode postalcode zip zipcode eircode cp codigopostal plz postleitzahl codepostal cap cep"
    ),
    "city": (
        "city town village suburb locality towncity citytown municipality ciudad localidad poblacion "
        "municipio ort stadt gemeinde wohnort plzort ville commune localite cidade localidade citta comune "
        "localita plaats woonplaats stad"
    ),
    "country": "country pais land pays paese",
    "location": "location ubicacion standort lieu local luogo locatie",
    "matched": "matchedaddress addressmatched",  # from tsrpp-geocode
}
# These are whole headings for a name, and fillers beside another word.
CUSTOMER = "customer client cust contact cliente contacto contato contatto kunde kunden kontakt klant tenant"
FILLERS = (
    "site job service delivery visit home property shipping of and de del do da du di des der und y et e en"
)
PHONES = (
    "phone phoneno phonenumber telephone tel telno mobile mob cell cellphone telefono telf tfno tlf movil "
    "celular telefon telefonnummer telefonnr rufnummer handy mobil portable telefone telemovel cellulare "
    "telefoon telefoonnummer mobiel gsm"
)
# A phone column with one of these words is somebody else's, or no number to ring.
NOT_THE_CUSTOMERS = "fax technician tech engineer driver office imei serial model tecnico techniker"
# These languages put the house number first, and of them English puts the postcode last.
ENGLISH = "street streetname streetaddress road city town village suburb locality towncity citytown"
FRENCH = "rue voie"
# Whatever the heading's language, a street named so has its number after it.
NUMBER_FOLLOWS = r"(stra(ss|ß)e|str\.|weg|gasse|platz|straat|laan|plein|gracht)$|^(calle|avenida|rua|via) "
